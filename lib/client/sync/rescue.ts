import { isItem } from '@/lib/items/validate';
import { findLostAttachments } from '../attachments/lost-attachments';
import type { SyncContext } from './context';
import type { Change } from './edit';

/** Items that were being edited in a vault that has been deleted go to the first vault, since an edit beats a delete. */
export async function rescueOrphans(
  { connection, documents, lostAttachments }: SyncContext,
  deleted: ReadonlySet<string>,
): Promise<void> {
  const orphans = documents.outbox
    .unsent()
    .filter(({ vaultId }) => deleted.has(vaultId) && !documents.replica(vaultId));
  const [home] = documents.vaults();
  if (orphans.length === 0 || !home) return;
  const latest = new Map(orphans.map(({ recordId, next }) => [recordId, next]));
  const changes = [...latest].flatMap(([recordId, next]): Change[] =>
    isItem(next) && next.trashedAt === undefined
      ? [{ vaultId: home.id, recordId, base: null, next: { ...next, folderId: null } as typeof next }]
      : [],
  );
  await documents.edit(changes);
  documents.apply(home, null, orphans);
  lostAttachments.push(...(await findLostAttachments(connection, changes)));
}
