import { useEffect, useState } from 'react';
import { messageOf } from './failure';

export interface Answer<T> {
  value?: T;
  error?: string;
}

/**
 * Asks whenever `ask` or `revision` changes. The earlier answer stays until the next arrives, so nothing flickers,
 * and an answer to an outdated question is dropped.
 */
export function useAnswer<T>(ask: () => Promise<T>, revision?: unknown): Answer<T> {
  const [answer, setAnswer] = useState<Answer<T>>({});
  useEffect(() => {
    let wanted = true;
    ask().then(
      (value) => wanted && setAnswer({ value }),
      (error: unknown) => wanted && setAnswer({ error: messageOf(error) }),
    );
    return () => {
      wanted = false;
    };
  }, [ask, revision]);
  return answer;
}
