import { useEffect, useRef, useState } from 'react';
import { attempt } from '@/components/ui/toasts';
import { useView } from '@/components/vault/context';
import { backend } from '@/components/worker/backend';
import type { Finding, HealthRow } from '@/lib/client/health/types';
import type { ItemRef } from '@/lib/client/view/types';

interface Cursor {
  /** The chosen heading's first item, if a heading is chosen. */
  group: ItemRef | null;
  choose(row: HealthRow, index: number): void;
  /** Moves by a number of rows, which may be infinite, and gives the row number reached or -1. */
  step(by: number): Promise<number>;
}

/** The chosen row of a list whose rows come and go. Only the headings of duplicates can be chosen. */
export function useCursor(finding: Finding, revision: unknown, onGroup: (first: ItemRef | null) => void): Cursor {
  const view = useView();
  const [group, setGroup] = useState<ItemRef | null>(null);
  /** The row when last seen, for stepping on from an item that was mended and has left the list. */
  const last = useRef({ index: -1, group });

  function choose(row: HealthRow, index: number): void {
    const first = row.row === 'group' ? row.first : null;
    last.current = { index, group: first };
    setGroup(first);
    onGroup(first);
    view.set({ current: row.row === 'item' ? { vaultId: row.vaultId, id: row.id } : null });
  }

  async function locate(): Promise<number> {
    const { current } = view.state;
    const ref = current ?? last.current.group;
    const index = ref ? await backend.healthPosition(finding, ref) : -1;
    return index < 0 ? -1 : index - Number(!current);
  }

  useEffect(() => {
    attempt(view.inTurn(() => locate().then((index) => index >= 0 && (last.current.index = index))));
    // eslint-disable-next-line react-hooks/exhaustive-deps -- only a new list moves the row
  }, [revision]);

  const step = (by: number): Promise<number> =>
    view.inTurn(async () => {
      const found = await locate();
      const from = found >= 0 ? found : last.current.index - Number(by > 0);
      const { total } = await backend.healthRows(finding, 0, 0);
      const wanted = Math.max(0, Math.min(total - 1, from + by));
      const start = Math.max(0, wanted - 1);
      const { rows } = await backend.healthRows(finding, start, 3);
      for (const index of [wanted, wanted + (by < 0 ? -1 : 1), wanted + 1]) {
        const row = rows[index - start];
        if (!row || (row.row === 'group' && finding !== 'duplicates') || view.state.health !== finding) continue;
        choose(row, index);
        return index;
      }
      return -1;
    });

  return { group, choose, step };
}
