import * as z from 'zod';
import { concat, fromUtf8, readUint32, utf8, writeUint32, type Bytes } from '@/lib/crypto/bytes';
import { count } from './fields';
import { LEAF_BYTES, type Leaf } from './leaf';
import { invalid, signedStatement } from './statement';

/** A record as sync carries it: `leaf | sequence number | length | ciphertext`. */
export interface RecordFrame {
  leaf: Leaf;
  seq: number;
  /** Null for a record that was erased or purged. */
  sealed: Bytes | null;
}

const pageHeader = z.object({
  next_cursor: z.string().max(100).nullable(),
  /** On the last page. */
  head: signedStatement.nullable(),
  log_length: count,
});
export type PageHeader = z.infer<typeof pageHeader>;

export interface SyncPage extends PageHeader {
  frames: RecordFrame[];
}

const PREFIX_BYTES = LEAF_BYTES + 8;

function readFrames(bytes: Bytes): RecordFrame[] {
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

/** `length | header in JSON | frames`. It is binary because a first sync moves tens of megabytes. */
export function writePage(header: PageHeader, frames: Uint8Array): Bytes {
  const json = utf8(JSON.stringify(header));
  const page = concat([new Uint8Array(4), json, frames]);
  writeUint32(page, 0, json.length);
  return page;
}

/** Throws on anything malformed. */
export function readPage(page: Bytes): SyncPage {
  const end = 4 + readUint32(page, 0);
  return { ...pageHeader.parse(JSON.parse(fromUtf8(page.subarray(4, end)))), frames: readFrames(page.subarray(end)) };
}
