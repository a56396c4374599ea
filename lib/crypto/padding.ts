import { readUint32, writeUint32, type Bytes } from './bytes';
import { IntegrityError } from './errors';

const SMALLEST = 512;
const STEP = 64 * 1024;

/** 512 bytes, then powers of two up to 64 KiB, then multiples of 64 KiB. */
function sizeClass(length: number): number {
  if (length > STEP) return Math.ceil(length / STEP) * STEP;
  let size = SMALLEST;
  while (size < length) size *= 2;
  return size;
}

/** `length | data | zeros`. */
export function pad(data: Uint8Array): Bytes {
  const padded = new Uint8Array(sizeClass(4 + data.length));
  writeUint32(padded, 0, data.length);
  padded.set(data, 4);
  return padded;
}

export function unpad(padded: Bytes): Bytes {
  if (padded.length < 4 || readUint32(padded, 0) > padded.length - 4) throw new IntegrityError('The padding is wrong.');
  return padded.subarray(4, 4 + readUint32(padded, 0));
}
