import { StrongroomError } from '@/lib/protocol/errors';
import type { Caller } from '../auth/authenticate';
import { db, type Transaction } from '../db/client';
import type { Vault } from '../db/generated/client';
import { travellerOf } from '../travel/hidden';

/** Proof that the route wrapper found the caller among the vault's members. */
export interface VaultAccess {
  id: string;
  accountId: string;
  /** Every write needs a head. */
  signed: boolean;
}

export const noSuchVault = (): StrongroomError => new StrongroomError('not_found', 'There is no such vault.');

export async function accessVault(caller: Caller, id: string, evenDeleted: boolean): Promise<VaultAccess> {
  const { accountId } = caller;
  const [vault] = await db().$queryRaw<{ signed: boolean; deleted: boolean; member: boolean }[]>`
    SELECT kind <> 'app' AS signed, deleted_at IS NOT NULL AS deleted,
      EXISTS (SELECT FROM vault_members WHERE vault_id = vaults.id AND account_id = ${accountId}::uuid) AS member
    FROM vaults WHERE id = ${id}::uuid AND NOT EXISTS (
      SELECT FROM vault_members WHERE vault_id = vaults.id AND account_id = ${travellerOf(caller)}::uuid AND hidden
    )`;
  if (!vault || (vault.deleted && !(evenDeleted && vault.member))) throw noSuchVault();
  if (!vault.member) throw new StrongroomError('forbidden', 'You have no access to this vault.');
  return { id, accountId, signed: vault.signed };
}

/** Changes to which vaults an account has, and to their names, take turns. Take it before any vault's lock. */
export async function lockAccount(tx: Transaction, accountId: string): Promise<void> {
  await tx.$executeRaw`SELECT 1 FROM accounts WHERE id = ${accountId}::uuid FOR NO KEY UPDATE`;
}

/** Writes to one vault take turns, so they commit in the order of their sequence numbers. */
export async function lockVault(tx: Transaction, id: string): Promise<Vault> {
  await tx.$executeRaw`SELECT 1 FROM vaults WHERE id = ${id}::uuid FOR NO KEY UPDATE`;
  const vault = await tx.vault.findUnique({ where: { id } });
  if (!vault || vault.deletedAt) throw noSuchVault();
  return vault;
}

export function withVaultLocked<T>(id: string, write: (tx: Transaction, vault: Vault) => Promise<T>): Promise<T> {
  return db().$transaction(async (tx) => write(tx, await lockVault(tx, id)), { maxWait: 30_000, timeout: 60_000 });
}
