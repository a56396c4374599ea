import { useCallback, useState } from 'react';
import { useAnswer, type Answer } from '@/components/ui/use-answer';
import { useVault } from '@/components/vault/context';
import { backend } from '@/components/worker/backend';
import type { Query, RowPage } from '@/lib/client/view/types';

export const ROW_HEIGHT = 54;

/** Rows are fetched in steps of this many, with one step to spare on either side of the screen. */
const BLOCK = 20;

export interface RowWindow extends RowPage {
  query: Query;
  /** The row number of `rows[0]`. */
  offset: number;
}

/** The rows around the scroll position, which `onScroll` reports. A new query starts at the top. */
export function useRows(query: Query): Answer<RowWindow> & { onScroll: (top: number) => void } {
  const [scrolled, setScrolled] = useState({ query, block: 0 });
  const block = scrolled.query === query ? scrolled.block : 0;

  const ask = useCallback(async () => {
    const offset = Math.max(0, block - 1) * BLOCK;
    const limit = Math.ceil(Math.max(innerHeight, screen.height) / ROW_HEIGHT) + 3 * BLOCK;
    return { query, offset, ...(await backend.rows(query, offset, limit)) };
  }, [query, block]);

  function onScroll(top: number): void {
    const reached = Math.floor(top / ROW_HEIGHT / BLOCK);
    if (reached !== block) setScrolled({ query, block: reached });
  }

  return { ...useAnswer(ask, useVault().revision), onScroll };
}
