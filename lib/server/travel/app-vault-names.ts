import { LIMITS } from '@/lib/protocol/limits';
import type { Transaction } from '../db/client';

// "That name is taken" would give a hidden app vault away, so its name is free for as long as it is hidden.

/** Take it before changing memberships: a writer locks its vault first, too. */
export async function lockAppVaults(tx: Transaction, accountId: string): Promise<void> {
  await tx.$executeRaw`SELECT 1 FROM vaults WHERE creator_id = ${accountId}::uuid AND kind = 'app' ORDER BY id FOR UPDATE`;
}

export async function freeHiddenNames(tx: Transaction, accountId: string): Promise<void> {
  await tx.$executeRaw`
    UPDATE vaults SET name_slot = id::text FROM vault_members
    WHERE vault_id = id AND account_id = creator_id AND hidden AND creator_id = ${accountId}::uuid AND kind = 'app'`;
}

/** The hidden vault keeps its name, and one that took it meanwhile gets its own id added. */
export async function reclaimNames(tx: Transaction, accountId: string): Promise<void> {
  const room = LIMITS.vaultNameLength - ` (${accountId})`.length;
  await tx.$executeRaw`
    UPDATE vaults SET name = left(name, ${room}::int) || ' (' || id::text || ')' WHERE id IN (
      SELECT id FROM (
        SELECT id, row_number() OVER (PARTITION BY name ORDER BY name_slot = '', created_at, id) AS place
        FROM vaults WHERE creator_id = ${accountId}::uuid AND kind = 'app'
      ) AS claims WHERE place > 1
    )`;
  await tx.$executeRaw`UPDATE vaults SET name_slot = '' WHERE creator_id = ${accountId}::uuid AND name_slot <> ''`;
}
