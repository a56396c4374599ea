import { putDraftsAway, releaseDrafts } from '../drafts/draft-store';
import { HELD } from '../store/sealed-store';
import type { SyncContext } from '../sync/context';
import { holdEdits, releaseEdits } from '../sync/held-edits';
import { removeStoredVaults } from '../sync/stored-parts';
import { tripOf } from './statement';

// Both run in every pull, under the sync lock, so the next pull finishes whatever a crash cut short.

/** Removes the vaults that the server no longer lists, if the account's travel statement doesn't keep them. */
export async function leaveBehind({ documents, store }: SyncContext, listed: ReadonlySet<string>): Promise<void> {
  const trip = tripOf(documents);
  if (!trip) return;
  const goes = (vaultId: string): boolean => vaultId !== '' && !listed.has(vaultId) && !trip.keep.has(vaultId);
  // Other tabs then have the statement before they miss a vault, and what was sent has left the outbox.
  await documents.save();
  await putDraftsAway(store, goes);
  if (documents.outbox.unsent().some(({ vaultId }) => goes(vaultId)))
    await documents.rearrange(() => holdEdits(store, documents.outbox.batches, goes));
  for (const replica of documents.replicas()) if (goes(replica.id)) await documents.drop(replica);
  await removeStoredVaults(store, goes);
}

/** Puts back the edits and drafts of vaults that the server lists again. */
export async function takeUpHeld({ documents, store }: SyncContext, listed: ReadonlySet<string>): Promise<void> {
  if ((await store.list(HELD)).length === 0) return;
  await releaseDrafts(store, listed);
  await documents.rearrange(() => releaseEdits(store, listed));
}
