import { toBase64 } from '@/lib/crypto/encoding';
import { sealVaultName } from '@/lib/crypto/vault-key';
import { isItem } from '@/lib/items/validate';
import { syncApi } from '@/lib/protocol/api/sync';
import { vaultApi } from '@/lib/protocol/api/vaults';
import { hasCode, StrongroomError } from '@/lib/protocol/errors';
import type { LogChange } from '@/lib/protocol/log-entry';
import { applyEntry, currentGeneration, replayLog, startMembership, type Membership } from '@/lib/protocol/membership';
import type { SignedStatement } from '@/lib/protocol/statement';
import type { SyncContext } from '../sync/context';
import type { Change } from '../sync/edit';
import type { Replica } from '../sync/replica';
import { keepTombstone } from '../sync/tombstones';
import { fetchLog, newestKey, type VerifiedLog } from '../sync/vault-access';
import { signedVaultOf } from '../vaults/generate-vault';
import { signChange } from '../vaults/log-changes';
import { fetchBranch, switchBranch } from './follow';
import { forkOf, lostMemberChanges, ownLog, type Fork } from './lost-branch';

/** The same first entry gives the same id, so other devices take it for the vault that they know. */
async function recreate(
  context: SyncContext,
  own: Replica | undefined,
  log: SignedStatement[] | undefined,
): Promise<void> {
  const [entry] = log ?? [];
  const key = entry && (await own?.access())?.keys.get(currentGeneration(await startMembership(entry)));
  if (!entry || !key)
    throw new StrongroomError(
      'storage',
      'This device has too little of the vault to make it again. Repair from another.',
    );
  const body = await signedVaultOf(context.identity, entry, key);
  await context.connection.call(vaultApi.createVault, { body }).catch((error: unknown) => {
    if (!hasCode(error, 'already_exists')) throw error;
    throw new StrongroomError(
      'forbidden',
      "The server has a vault that it doesn't show. If the backup is from a time in travel mode, turn that off and repair again.",
    );
  });
}

/** It was deleted after the restore, by someone who had not seen what this device has. */
async function moveOutOf(context: SyncContext, own: Replica, log: VerifiedLog): Promise<Change[]> {
  const home = context.documents.vaults().find(({ id }) => id !== own.id);
  if (!home)
    throw new StrongroomError('not_found', 'The vault was deleted. Create another for its items, then repair again.');
  const changes: Change[] = [];
  own.documents.forEach((item, recordId) => {
    if (isItem(item))
      changes.push({ vaultId: home.id, recordId, base: null, next: { ...item, folderId: null } as typeof item });
  });
  await context.documents.edit(changes);
  await keepTombstone(context.store, own.id, log.entries);
  await context.documents.drop(own);
  return changes;
}

async function lostRename(own: Replica | undefined, branch: Replica, { theirs }: Fork): Promise<LogChange[]> {
  if (!own || own.name === branch.name || theirs.some(({ change }) => change.action === 'rename')) return [];
  return [{ action: 'rename', name: toBase64(await sealVaultName(newestKey(await branch.access()), own.name)) }];
}

/**
 * Takes the server's branch as the one to go on with, and puts back what it lacks. The `repair` entry comes last, so
 * whoever follows it finds the members already right. Gives the edits that it queued.
 */
export async function repairVault(context: SyncContext, id: string): Promise<Change[]> {
  const own = context.documents.replica(id);
  const entries = await ownLog(context, id);
  const log = await fetchLog(context, id).catch((error: unknown) => {
    if (!hasCode(error, 'not_found')) throw error;
    return recreate(context, own, entries).then(() => fetchLog(context, id));
  });
  if (log.membership.deleted) return own ? moveOutOf(context, own, log) : [];

  const branch = await fetchBranch(context, id, context.documents.replicas().length);
  const fork = forkOf(entries ?? (await branch.log()), await branch.log());
  let { membership } = await branch.access();
  const last = own ? undefined : ((await replayLog(entries ?? log.entries)).at(-1) as Membership);
  const changes: LogChange[] = [
    ...(await lostRename(own, branch, fork)),
    ...lostMemberChanges(fork, membership),
    {
      action: 'repair',
      lost_head: own?.head ?? last?.after ?? branch.head,
      lost_log: own?.logTip ?? last?.tip ?? branch.logTip,
    },
  ];
  for (const change of changes) {
    const entry = await signChange(context, { id, head: branch.head, logTip: membership.tip }, change);
    membership = await applyEntry(membership, entry);
    await context.connection.call(syncApi.appendLog, { params: { id }, body: { entry } });
  }
  return switchBranch(context, branch, fork);
}
