import { MAX_FOLDER_DEPTH } from '@/lib/items/folders';
import { StrongroomError } from '@/lib/protocol/errors';

export const IMPORT_LIMITS = {
  bytes: 500 * 1024 * 1024,
  /** Also the most folders. */
  items: 250_000,
  /** Of folders, and of a file's own structure. */
  depth: MAX_FOLDER_DEPTH,
} as const;

export function checkCount(count: number, what: 'items' | 'folders'): void {
  if (count <= IMPORT_LIMITS.items) return;
  const limit = IMPORT_LIMITS.items.toLocaleString('en');
  throw new StrongroomError('too_large', `The file has more than ${limit} ${what}. Split it and import each part.`);
}

export function checkDepth(depth: number, what: 'folders' | 'data'): void {
  if (depth <= IMPORT_LIMITS.depth) return;
  throw new StrongroomError('too_large', `The file has ${what} nested more than ${IMPORT_LIMITS.depth} levels deep.`);
}
