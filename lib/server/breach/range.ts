import { RANGE_BYTES, rowsOfRange } from '@/lib/protocol/api/breach';
import { config } from '../config/config';

/** For the whole answer, not only its start. */
const PATIENCE_MS = 5000;

export const breachStatus = (): { enabled: boolean } => ({ enabled: config().breachUpstreamUrl !== undefined });

async function askUpstream(address: string): Promise<string> {
  const done = new AbortController();
  const timer = setTimeout(() => done.abort(), PATIENCE_MS);
  try {
    const response = await fetch(address, {
      headers: { 'add-padding': 'true', 'user-agent': 'Strongroom' },
      redirect: 'error',
      cache: 'no-store',
      signal: done.signal,
    });
    if (response.status !== 200 || !response.body) return '';
    const reader = response.body.getReader();
    const pieces = [];
    for (let size = 0, next; !(next = await reader.read()).done;) {
      if ((size += next.value.length) > RANGE_BYTES) return '';
      pieces.push(next.value);
    }
    return Buffer.concat(pieces).toString();
  } finally {
    clearTimeout(timer);
    done.abort();
  }
}

/**
 * Asks once, and gives an empty text on any failure. No error leaves here, since one may name the prefix and would be
 * logged. The padding is passed on, so that the answer's size hides the prefix on the way to the device too.
 */
export async function fetchRange(prefix: string): Promise<string> {
  const upstream = config().breachUpstreamUrl;
  if (upstream === undefined) return '';
  const text = await askUpstream(`${upstream}/${prefix.toUpperCase()}`).catch(() => '');
  return rowsOfRange(text)?.join('\r\n') ?? '';
}
