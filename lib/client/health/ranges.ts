import { breachApi, RANGE_BYTES, rowsOfRange } from '@/lib/protocol/api/breach';
import { hasCode } from '@/lib/protocol/errors';
import type { Connection } from '../transport/connection';

const LANES = 4;
/** Once the server has asked for less, each lane waits this long between requests: eight a second in all. */
const PACE_MS = 500;
const MOST_REFUSALS = 5;
const LONGEST_WAIT_SECONDS = 300;
/** After this many in a row the service counts as down, and the rest is not sent. */
const MOST_FAILURES = 8;

/** How often breaches have each suffix. Padding is left out. */
export type Range = Map<string, number>;

function sleep(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      signal.removeEventListener('abort', wake);
      resolve();
    };
    const timer = setTimeout(wake, signal.aborted ? 0 : ms);
    signal.addEventListener('abort', wake);
  });
}

function rangeOf(bytes: Uint8Array): Range | null {
  const rows = bytes.length > 2 * RANGE_BYTES ? null : rowsOfRange(new TextDecoder().decode(bytes));
  const counts = rows?.map((row) => [row.slice(0, row.indexOf(':')), Number(row.slice(row.indexOf(':') + 1))] as const);
  return counts ? new Map(counts.filter(([, count]) => count > 0)) : null;
}

/** Asks for each prefix once, a few at a time. One that gets no valid answer is passed over. It never fails. */
export async function fetchRanges(
  connection: Connection,
  prefixes: readonly string[],
  signal: AbortSignal,
  take: (prefix: string, range: Range) => void,
): Promise<void> {
  let [next, failures, notBefore, pace] = [0, 0, 0, 0];

  async function ask(prefix: string): Promise<Range | null> {
    for (let refusals = 0; refusals < MOST_REFUSALS; refusals++) {
      while (!signal.aborted && performance.now() < notBefore) await sleep(notBefore - performance.now(), signal);
      try {
        const options = { signal, most: 2 * RANGE_BYTES, paced: true };
        return rangeOf(await connection.callRaw(breachApi.getBreachRange, { query: { prefix } }, options));
      } catch (error) {
        if (!hasCode(error, 'too_many_requests')) return null;
        const seconds = Math.max(Number(error.extra.retry_after) || 0, 2 ** refusals);
        if (seconds > LONGEST_WAIT_SECONDS) break;
        notBefore = Math.max(notBefore, performance.now() + 1000 * seconds);
        pace = PACE_MS;
      }
    }
    next = prefixes.length;
    return null;
  }

  async function lane(): Promise<void> {
    for (let prefix; failures < MOST_FAILURES && !signal.aborted && (prefix = prefixes[next++]);) {
      const range = await ask(prefix);
      failures = range ? 0 : failures + 1;
      if (range && !signal.aborted) take(prefix, range);
      if (pace && next < prefixes.length) await sleep(pace, signal);
    }
  }

  await Promise.all(Array.from({ length: LANES }, lane));
}
