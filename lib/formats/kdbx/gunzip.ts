import { Gunzip } from 'fflate';
import { checkUnpacked } from '../limits';
import { readNumber } from './binary';
import { damaged } from './errors';

/** Deflate grows about a thousandfold at most, so one step stays within 16 MB. */
const STEP = 16 * 1024;

/** Inflates only as far as it is read. `count` sees the size of each chunk, and throws at the limit. */
export function* gunzip(packed: Uint8Array, count: (bytes: number) => void): Generator<Uint8Array> {
  if (packed[0] !== 0x1f || packed[1] !== 0x8b) throw damaged('its compressed data can’t be unpacked');
  // The size that the data states refuses an honest giant at once.
  checkUnpacked(readNumber(packed.subarray(-4)));
  const ready: Uint8Array[] = [];
  const inflater = new Gunzip((chunk) => ready.push(chunk));
  for (let at = 0; at < packed.length; at += STEP) {
    try {
      inflater.push(packed.subarray(at, at + STEP), at + STEP >= packed.length);
    } catch {
      throw damaged('its compressed data can’t be unpacked');
    }
    for (const chunk of ready.splice(0)) {
      count(chunk.length);
      yield chunk;
    }
  }
}

/** Adds up sizes, and refuses once they pass the limit on unpacked data. */
export function unpackedCounter(): (bytes: number) => void {
  let total = 0;
  return (bytes) => checkUnpacked((total += bytes));
}
