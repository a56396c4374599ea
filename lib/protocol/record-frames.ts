import { readUint32, type Bytes } from '@/lib/crypto/bytes';
import { LEAF_BYTES, type Leaf } from './leaf';
import { invalid } from './statement';

/** A record as sync carries it: `leaf | sequence number | length | ciphertext`. */
export interface RecordFrame {
  leaf: Leaf;
  seq: number;
  /** Null for a record that was erased or purged. */
  sealed: Bytes | null;
}

const PREFIX_BYTES = LEAF_BYTES + 8;

export function readFrames(bytes: Bytes): RecordFrame[] {
  const frames: RecordFrame[] = [];
  for (let offset = 0; offset < bytes.length;) {
    const start = offset + PREFIX_BYTES;
    const end = start <= bytes.length ? start + readUint32(bytes, start - 4) : Infinity;
    if (end > bytes.length) throw invalid('A record is cut short.');
    frames.push({
      leaf: bytes.subarray(offset, offset + LEAF_BYTES),
      seq: readUint32(bytes, offset + LEAF_BYTES),
      sealed: end > start ? bytes.subarray(start, end) : null,
    });
    offset = end;
  }
  return frames;
}
