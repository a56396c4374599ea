import { hasCode } from '@/lib/protocol/errors';
import { LIMITS } from '@/lib/protocol/limits';
import { db } from '../db/client';
import { withVaultLocked } from '../vaults/access';

/** A purged record loses its ciphertext and its history. Its row stays: the tree needs the leaf, and `since` the date. */
async function purgeTrash(vaultId: string, before: Date): Promise<void> {
  await withVaultLocked(vaultId, async (tx, vault) => {
    const where = { vaultId, deletedAt: { lt: before }, data: { not: null } };
    const { _max } = await tx.record.aggregate({ where, _max: { seq: true } });
    await tx.recordVersion.deleteMany({ where: { vaultId, record: where } });
    await tx.record.updateMany({ where, data: { data: null, hmac: null } });
    await tx.vault.update({
      where: { id: vaultId },
      data: { purgedThrough: Math.max(vault.purgedThrough, _max.seq ?? 0) },
    });
  }).catch((error: unknown) => {
    if (!hasCode(error, 'not_found')) throw error;
  });
}

/** Removes what has outlived its time: trash, sign-ins, refresh tokens and resume keys. */
export async function purge(): Promise<void> {
  const now = new Date();
  const before = new Date(now.getTime() - LIMITS.trashDays * 86_400_000);
  const due = await db().record.groupBy({ by: 'vaultId', where: { deletedAt: { lt: before }, data: { not: null } } });
  for (const { vaultId } of due) await purgeTrash(vaultId, before);
  await db().session.deleteMany({ where: { expiresAt: { lt: now } } });
  await db().refreshToken.deleteMany({ where: { expiresAt: { lt: now } } });
  await db().session.updateMany({
    where: { resumeExpiresAt: { lt: now } },
    data: { resumeKey: null, resumeExpiresAt: null },
  });
}
