import { toBase64 } from '@/lib/crypto/encoding';
import { readBase64, readNumber, writeNumber } from './binary';

const FIRST = Date.parse('0001-01-01T00:00:00Z');
const LAST = Date.parse('9999-12-31T23:59:59Z');

/** KDBX 4 has seconds since the year 1 in base64; KDBX 3 and XML exports have ISO 8601 in UTC. */
export function readTime(text: string): number | undefined {
  const bare = text.trim();
  const seconds = bare.length === 12 ? readBase64(bare) : undefined;
  const time = seconds ? FIRST + readNumber(seconds) * 1000 : isoTime(bare);
  // The year 1 stands for no date.
  return time > FIRST + 86_400_000 && time <= LAST ? time : undefined;
}

function isoTime(text: string): number {
  if (!/^\d{4}-\d\d-\d\d/.test(text)) return NaN;
  return Date.parse(/T[\d:.]+$/.test(text) ? `${text}Z` : text);
}

export function writeTime(time: number): string {
  return toBase64(writeNumber(Math.floor((Math.min(Math.max(time, FIRST), LAST) - FIRST) / 1000), 8));
}
