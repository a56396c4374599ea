import type { VaultPosition } from '@/lib/protocol/api/sync';
import { hasCode } from '@/lib/protocol/errors';
import { LIMITS } from '@/lib/protocol/limits';
import { followRepair } from '../repair/follow';
import { diverged, tampered } from './alarms';
import type { SyncContext } from './context';
import { fetchVault } from './fetch-vault';
import { editsIn } from './receipt';
import type { Replica } from './replica';
import { keepTombstone, readTombstone } from './tombstones';
import { fetchLog } from './vault-access';
import { checkDeletionFollows, checkNotBehind } from './verify-history';

const isCurrent = (position: VaultPosition, known: Replica | undefined): boolean =>
  known !== undefined &&
  !known.incomplete &&
  !position.deleted &&
  position.head_hash === known.head.hash &&
  position.log_hash === known.logTip.hash;

/** Both must agree, so neither the server nor a wrong clock alone can empty the trash. */
function forgetPurged({ documents }: SyncContext, replica: Replica, purgedThrough: number): void {
  if (purgedThrough === 0) return;
  const due = Date.now() - LIMITS.trashDays * 86_400_000;
  const ids = replica.documents
    .marks()
    .filter(
      ([id, { trashedSeq = Infinity }]) =>
        trashedSeq <= purgedThrough && (replica.documents.get(id)?.trashedAt ?? 0) <= due,
    )
    .map(([id]) => id);
  if (ids.length > 0) documents.forget(replica, ids);
}

async function dropDeleted(context: SyncContext, known: Replica): Promise<void> {
  const { entries, states, membership } = await fetchLog(context, known.id);
  if (!membership.deleted) throw tampered('The server says that it was deleted, but nobody signed that.');
  await checkDeletionFollows(context, states, known);
  await keepTombstone(context.store, known.id, entries);
  await context.documents.drop(known);
}

async function fetchChanges(
  context: SyncContext,
  position: VaultPosition,
  order: number,
  onRecords: (count: number) => void,
): Promise<void> {
  const known = context.documents.replica(position.id);
  if (known) checkNotBehind(position, known);
  else if (await readTombstone(context.store, position.id))
    throw diverged('It was deleted, and the server has it again.');
  const { replica, update, receipts } = await fetchVault(context, position.id, { known, position, order, onRecords });
  const unsent = context.documents.outbox.unsent().filter(({ vaultId }) => vaultId === position.id);
  context.documents.apply(replica, update, editsIn(receipts, unsent));
}

/** Brings one vault up to the server's state, or throws and leaves it as it was. */
export async function pullVault(
  context: SyncContext,
  position: VaultPosition,
  order: number,
  onRecords: (count: number) => void,
): Promise<void> {
  const known = context.documents.replica(position.id);
  if (position.deleted) return known && dropDeleted(context, known);
  if (!isCurrent(position, known))
    await fetchChanges(context, position, order, onRecords).catch(async (error: unknown) => {
      if (!hasCode(error, 'diverged') || !(await followRepair(context, position.id, order))) throw error;
    });
  const replica = context.documents.replica(position.id);
  if (replica) forgetPurged(context, replica, position.purged_through);
}
