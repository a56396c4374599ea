import { StrongroomError } from '@/lib/protocol/errors';
import { MAX_COUNT, uuid } from '@/lib/protocol/fields';

/** A page takes no further record once it holds this much ciphertext. */
export const PAGE_BYTES = 8 * 1024 * 1024;

/** Records are paged in the order of the writes that made them, then by id. */
export interface Cursor {
  seq: number;
  id: string;
}

export const startAfter = (seq: number): Cursor => ({ seq, id: 'ffffffff-ffff-ffff-ffff-ffffffffffff' });
export const writeCursor = ({ seq, id }: Cursor): string => `${seq}.${id}`;

export function readCursor(text: string): Cursor {
  const [, seq, id = ''] = /^(\d{1,10})\.(.*)$/.exec(text) ?? [];
  if (!(Number(seq) <= MAX_COUNT) || !uuid.safeParse(id).success)
    throw new StrongroomError('invalid_request', 'cursor: must be the next_cursor of an earlier page');
  return { seq: Number(seq), id };
}

/** The rows that make up the page, out of up to `limit + 1`, and the last of them if more follow. */
export function fitPage<Row extends { size: number }>(rows: Row[], limit: number): { page: Row[]; last?: Row } {
  const page: Row[] = [];
  let bytes = 0;
  for (const row of rows) {
    if (page.length === limit || bytes >= PAGE_BYTES) return { page, last: page.at(-1) };
    page.push(row);
    bytes += row.size;
  }
  return { page };
}
