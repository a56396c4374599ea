import type { VaultPosition } from '@/lib/protocol/api/sync';
import { StrongroomError } from '@/lib/protocol/errors';
import { LIMITS } from '@/lib/protocol/limits';
import { tampered } from './alarms';
import type { SyncContext } from './context';
import { download } from './download';
import { Replica } from './replica';
import { fetchLog, openAccess } from './vault-access';
import { checkLogExtends, checkNotBehind, verifyNewestHead } from './verify-history';

const ATTEMPTS = 5;

const isCurrent = (position: VaultPosition, known: Replica | undefined): boolean =>
  known !== undefined &&
  !known.incomplete &&
  !position.deleted &&
  position.head_hash === known.head.hash &&
  position.log_length === known.logTip.length;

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
  const { states, membership } = await fetchLog(context, known.id);
  checkLogExtends(states, known);
  if (!membership.deleted) throw tampered('The server says that it was deleted, but nobody signed that.');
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
  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    const replica =
      known && !known.incomplete ? known : Replica.empty(context.store, position.id, known?.order ?? order);
    // The state that the device keeps is enough to judge heads that come after its own, and no others.
    const onlyNewHeads =
      attempt === 1 &&
      replica === known &&
      position.log_length === known.logTip.length &&
      position.seq > known.head.length;
    const log = onlyNewHeads ? undefined : await fetchLog(context, position.id);
    if (log && known) checkLogExtends(log.states, known);
    if (log?.membership.deleted) return known && context.documents.drop(known);
    const opened = log && (await openAccess(context, log));
    const access = opened ?? (await replica.access());

    const fetched = await download(context, replica, access, onRecords);
    if (!fetched) continue;
    const states = log?.states ?? [access.membership];
    const head = await verifyNewestHead(context, fetched.head, states, known?.head);
    if (fetched.stale) throw tampered('A record went back to an earlier version.');
    if (fetched.tree.root !== head.root) throw tampered('The records are not the ones that were signed.');
    return context.documents.apply(replica, {
      head: head.tip,
      access: opened,
      tree: fetched.tree,
      records: fetched.records,
    });
  }
  throw new StrongroomError('unavailable', "A vault's members keep changing. Sync will try again.");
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
  if (!isCurrent(position, known)) await fetchChanges(context, position, order, onRecords);
  const replica = context.documents.replica(position.id);
  if (replica) forgetPurged(context, replica, position.purged_through);
}
