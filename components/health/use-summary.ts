import { useCallback, useEffect, useRef, useState } from 'react';
import { useAnswer, type Answer } from '@/components/ui/use-answer';
import { useVault } from '@/components/vault/context';
import { backend } from '@/components/worker/backend';
import type { HealthSummary } from '@/lib/client/health/types';

const BUSY_MS = 400;
const IDLE_MS = 60_000;

/** Follows the vault and the worker's progress. `retry` also asks again about passwords that were not checked. */
export function useSummary(): Answer<HealthSummary> & { retry: () => void } {
  const { revision } = useVault();
  const [turn, setTurn] = useState(0);
  const retrying = useRef(true);
  const checkedAt = useRef<number>(undefined);

  const ask = useCallback(async () => {
    if (retrying.current || checkedAt.current !== revision) {
      const retry = retrying.current;
      [retrying.current, checkedAt.current] = [false, revision];
      await backend.checkBreaches(retry);
    }
    return backend.healthSummary();
  }, [revision]);
  const answer = useAnswer(ask, turn);

  useEffect(() => {
    if (!answer.value) return;
    const busy = answer.value.progress !== null || answer.value.breach.state === 'checking';
    const timer = setTimeout(() => setTurn((last) => last + 1), busy ? BUSY_MS : IDLE_MS);
    return () => clearTimeout(timer);
  }, [answer]);

  function retry(): void {
    retrying.current = true;
    setTurn(turn + 1);
  }
  return { ...answer, retry };
}
