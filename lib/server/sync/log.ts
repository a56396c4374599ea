import { fromBase64 } from '@/lib/crypto/encoding';
import type { InputOf, ResponseOf } from '@/lib/protocol/api/endpoint';
import type { syncApi } from '@/lib/protocol/api/sync';
import { StrongroomError } from '@/lib/protocol/errors';
import { laterEntry, type LogChange } from '@/lib/protocol/log-entry';
import { applyEntry, sameTip, type Membership } from '@/lib/protocol/membership';
import { invalid, parseStatement } from '@/lib/protocol/statement';
import { unlinkAttachments } from '../attachments/links';
import { db, type Transaction } from '../db/client';
import type { Vault } from '../db/generated/client';
import { announceVault } from '../live/announce';
import { withVaultLocked, type VaultAccess } from '../vaults/access';
import { headConflict, headTipOf, membershipOf, readEntries, remember, requireSigned } from './membership-cache';

type Append = InputOf<typeof syncApi.appendLog>['body'];

/** One snapshot, so the grant is of the generation that the log ends in. */
export function readLog(access: VaultAccess): Promise<ResponseOf<typeof syncApi.readLog>> {
  requireSigned(access);
  const where = { vaultId_accountId: { vaultId: access.id, accountId: access.accountId } };
  return db().$transaction(
    async (tx) => ({
      data: await readEntries(tx, access.id),
      encrypted_key: (await tx.vaultMember.findUnique({ where }))?.encryptedKey ?? null,
    }),
    { isolationLevel: 'RepeatableRead' },
  );
}

async function storeGrants(tx: Transaction, { vaultId, members }: Membership, grants: Append['grants']): Promise<void> {
  const granted = new Set(grants.map((grant) => grant.member_id));
  if (grants.length !== members.length || !members.every(({ id }) => granted.has(id)))
    throw invalid('A rotation must grant the new key to exactly the members that the log lists.');
  await tx.$executeRaw`
    UPDATE vault_members SET encrypted_key = given.key
    FROM unnest(${[...granted]}::uuid[], ${grants.map((grant) => grant.encrypted_key)}::text[]) AS given (id, key)
    WHERE vault_id = ${vaultId}::uuid AND account_id = given.id`;
}

async function removeContents(tx: Transaction, vaultId: string): Promise<void> {
  await unlinkAttachments(tx, { vaultId });
  await tx.record.deleteMany({ where: { vaultId } });
  await tx.vaultMember.updateMany({ where: { vaultId }, data: { encryptedKey: null } });
  await tx.vault.update({
    where: { id: vaultId },
    data: { deletedAt: new Date(), buckets: null, recordCount: 0, recordBytes: 0 },
  });
}

/** The caller holds the vault's lock. `only` narrows the entry to one action. Sending a stored entry again succeeds. */
export async function appendEntry(
  tx: Transaction,
  vault: Vault,
  accountId: string,
  { entry, grants }: Append,
  only?: LogChange['action'],
): Promise<Membership> {
  const { previous, head, signer, change } = parseStatement(laterEntry, entry);
  if (only && change.action !== only) throw invalid(`This route takes only a "${only}" entry.`);
  if (signer !== accountId) throw new StrongroomError('forbidden', 'The entry is signed by another account.');

  const vaultId = vault.id;
  const before = await membershipOf(tx, vault);
  if (!sameTip(previous, before.tip) || !sameTip(head, headTipOf(vault))) {
    if (await tx.logEntry.count({ where: { vaultId, statement: entry.statement } })) return before;
    throw headConflict(vault);
  }
  const state = remember(await applyEntry(before, entry));
  await tx.logEntry.create({ data: { vaultId, position: state.tip.length, ...entry } });
  await tx.vault.update({
    where: { id: vaultId },
    data: { logLength: state.tip.length, logHash: fromBase64(state.tip.hash) },
  });
  await announceVault(tx, vaultId);
  if (change.action === 'rotate') await storeGrants(tx, state, grants);
  if (change.action === 'remove-member') await tx.vaultMember.deleteMany({ where: { vaultId, accountId: change.id } });
  if (change.action === 'delete') await removeContents(tx, vaultId);
  return state;
}

export async function appendLog(access: VaultAccess, append: Append, only?: LogChange['action']): Promise<void> {
  requireSigned(access);
  await withVaultLocked(access.id, (tx, vault) => appendEntry(tx, vault, access.accountId, append, only));
}
