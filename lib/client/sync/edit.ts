import { randomBytes } from '@/lib/crypto/bytes';
import { toBase64 } from '@/lib/crypto/encoding';
import type { Document } from '@/lib/items/document';
import { mergeDocuments, sameContent } from '@/lib/items/merge';

const EDITS_REMEMBERED = 20;

/** A change to one record, with the version that its author was looking at. */
export interface Change {
  vaultId: string;
  recordId: string;
  /** Null for a new record. */
  base: Document | null;
  /** Null erases the record and its history. */
  next: Document | null;
  /** `next` was a stored version on a branch that the server lost, and its list of edits carries over. */
  carried?: true;
}

export interface Edit extends Change {
  id: string;
}

/** The edits that are saved together form a run. An id is the run's eight random characters and a number. */
export function stampEdits(changes: readonly Change[]): Edit[] {
  const run = toBase64(randomBytes(6));
  return changes.map((change, index) => ({ ...change, id: run + index.toString(36) }));
}

export const runOf = ({ id }: Edit): { run: string; index: number } => ({
  run: id.slice(0, 8),
  index: parseInt(id.slice(8), 36),
});

const untrashed = (document: Document): Document => ({ ...document, trashedAt: 0 });

/**
 * The record after the edit, or `current` itself if the edit changes nothing. A version lists the edits that led to
 * it, so one that has the edit already is left alone.
 */
export function applyEdit(current: Document | undefined, { id, base, next, carried }: Edit): Document | undefined {
  if (current?.edits?.includes(id)) return current;
  if (!next) {
    // An edit or a restore that the eraser has not seen beats the erasure.
    const restored = base?.trashedAt !== undefined && current?.trashedAt === undefined;
    return current && base && !restored && sameContent(untrashed(base), untrashed(current)) ? undefined : current;
  }
  const [theirs = [], mine = []] = [current?.edits, carried && next.edits];
  if (mine[0] !== undefined && theirs.includes(mine[0])) return current;
  const edits = [...new Set([id, ...theirs.slice(0, 4), ...mine, ...theirs])].slice(0, EDITS_REMEMBERED);
  if (!current) return base && next.trashedAt !== undefined ? undefined : { ...next, edits };
  const merged = base && sameContent(base, current) ? next : mergeDocuments(base, next, current);
  if (sameContent(merged, current)) return current;
  return { ...merged, edits };
}
