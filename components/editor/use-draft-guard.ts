import { useEffect, useRef } from 'react';
import { useUnloadWarning } from '@/components/ui/use-unload-warning';
import { lostDraft } from './lost-draft';

/** Warns before the page is left with a changed draft. Call the result once the draft is saved or given up. */
export function useDraftGuard(changed: boolean): () => void {
  const atRisk = useRef(false);
  useUnloadWarning(changed);
  useEffect(() => {
    atRisk.current = changed;
  }, [changed]);
  useEffect(() => () => lostDraft.set({ lost: atRisk.current }), []);
  return () => {
    atRisk.current = false;
  };
}
