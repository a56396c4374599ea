import { hasCode } from '@/lib/protocol/errors';

/** A longer wait is the user's to know about. */
const SHORT_SECONDS = 5;
const PATIENCE_MS = 30_000;

/** The header in seconds. A date is read against the answer's own, since this device's clock may be wrong. */
export function retryAfterOf(headers: Headers): number | undefined {
  const value = headers.get('retry-after') ?? '';
  if (/^\d{1,9}$/.test(value)) return Number(value);
  const seconds = (Date.parse(value) - (Date.parse(headers.get('date') ?? '') || Date.now())) / 1000;
  return Number.isNaN(seconds) ? undefined : Math.max(0, Math.ceil(seconds));
}

function sleep(ms: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', wake);
      resolve();
    };
    const timer = setTimeout(wake, signal?.aborted ? 0 : ms);
    signal?.addEventListener('abort', wake);
  });
}

/** Sends again after a 429 with a short wait or none, for half a minute at most. */
export async function waitingItsTurn<T>(send: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  for (let waited = 0; ;) {
    try {
      return await send();
    } catch (error) {
      if (!hasCode(error, 'too_many_requests')) throw error;
      const seconds = Math.max(1, Number(error.extra.retry_after) || 0);
      // Requests that were refused together must not all come back together.
      const ms = 1000 * seconds + 250 * Math.random();
      if (seconds > SHORT_SECONDS || (waited += ms) > PATIENCE_MS) throw error;
      await sleep(ms, signal);
    }
  }
}
