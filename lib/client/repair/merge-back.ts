import type { Document } from '@/lib/items/document';
import { sameContent } from '@/lib/items/merge';
import { leafVersion, type Leaf } from '@/lib/protocol/leaf';
import type { SyncContext } from '../sync/context';
import { earlierVersions } from '../sync/earlier-versions';
import type { Change } from '../sync/edit';
import type { Replica } from '../sync/replica';
import { isTravelRecord } from '../travel/statement';

const descendsFrom = (later: { edits?: string[] }, earlier: Document): boolean =>
  earlier.edits?.[0] !== undefined && (later.edits?.includes(earlier.edits[0]) ?? false);

/** The newest version in the server's history that this device's version also went through. */
async function commonVersion(
  context: SyncContext,
  server: Replica,
  leaf: Leaf,
  mine: Document,
): Promise<Document | null> {
  for await (const { document } of earlierVersions(context.connection, await server.access(), leaf))
    if (descendsFrom(mine, document)) return document;
  return null;
}

/** Undefined where the server's branch lacks nothing of this record. */
async function changeFor(
  context: SyncContext,
  { own, server }: { own: Replica; server: Replica },
  id: string,
  mine: Document,
): Promise<Pick<Change, 'base' | 'next'> | undefined> {
  const theirs = server.documents.get(id);
  if (theirs && (descendsFrom(theirs, mine) || sameContent(mine, theirs))) return undefined;
  if (theirs && descendsFrom(mine, theirs)) return { base: theirs, next: mine };
  const leaf = await server.tree.leaf(id);
  if (!leaf) return { base: null, next: mine };
  if (theirs) return { base: await commonVersion(context, server, leaf, mine), next: mine };

  // Erased there, and its history with it. Unless this device surely has the later word, the trash gets the item.
  if (mine.trashedAt !== undefined) return undefined;
  const ownLeaf = await own.tree.leaf(id).catch(() => undefined);
  if (ownLeaf && leafVersion(ownLeaf) >= leafVersion(leaf)) return { base: null, next: mine };
  return mine.kind === 'item' ? { base: null, next: { ...mine, trashedAt: Date.now() } } : undefined;
}

/** What this device has verified and the server's branch lacks, as edits on top of that branch. */
export async function lostEdits(context: SyncContext, own: Replica, server: Replica): Promise<Change[]> {
  const documents: [string, Document][] = [];
  // A travel statement holds only together with the server's flags, which the backup doesn't have.
  own.documents.forEach((document, id) => isTravelRecord(document) || documents.push([id, document]));
  const changes: Change[] = [];
  // In the order of their ids, each write touches few buckets.
  for (const [recordId, mine] of documents.sort(([a], [b]) => (a < b ? -1 : 1))) {
    const change = await changeFor(context, { own, server }, recordId, mine);
    if (change) changes.push({ vaultId: own.id, recordId, ...change, carried: true });
  }
  for (const [recordId, { erased }] of own.documents.marks()) {
    const theirs = server.documents.get(recordId);
    if (theirs && descendsFrom({ edits: erased }, theirs))
      changes.push({ vaultId: own.id, recordId, base: theirs, next: null });
  }
  return changes;
}
