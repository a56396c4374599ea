import type { ResponseOf } from '@/lib/protocol/api/endpoint';
import type { AddedFactor, factorApi } from '@/lib/protocol/api/factors';
import { StrongroomError } from '@/lib/protocol/errors';
import { withBothFactors, type FullProof } from '../account/proof';
import { lockSignIn, ownerOf, shareSettings } from '../account/shared-settings';
import type { Caller } from '../auth/authenticate';
import { db, type Transaction } from '../db/client';
import type { Prisma } from '../db/generated/client';
import { announceChange } from '../devices/activity';
import { issueBackupCodes } from './backup-codes';

const REAL = { kind: { not: 'backup_code' as const } };

export const noSuchFactor = (): StrongroomError => new StrongroomError('not_found', 'There is no such second factor.');

export async function listFactors({ accountId }: Caller): Promise<ResponseOf<typeof factorApi.listFactors>> {
  const all = await db().factor.findMany({ where: { accountId }, orderBy: { createdAt: 'asc' } });
  const data = all.flatMap(({ id, kind, name, credentialId, wrappedKey, createdAt }) =>
    kind === 'backup_code'
      ? []
      : {
          id,
          kind,
          name,
          credential_id: credentialId,
          unlocks: wrappedKey !== null,
          created_at: createdAt.toISOString(),
        },
  );
  return { data, backup_codes_left: all.length - data.length };
}

/** `prepare` spends the token that stands for the master password. An account without backup codes gets them. */
export async function addFactor(
  caller: Caller,
  factor: Omit<Prisma.FactorUncheckedCreateInput, 'accountId' | 'id'>,
  prepare: (tx: Transaction) => Promise<void>,
): Promise<AddedFactor> {
  const [owner, id, { accountId }] = [await ownerOf(caller.accountId), crypto.randomUUID(), caller];
  return db().$transaction(async (tx) => {
    await lockSignIn(tx, owner.signInId);
    await prepare(tx);
    await tx.factor.create({ data: { ...factor, accountId, id } });
    const hasCodes = (await tx.factor.count({ where: { accountId, kind: 'backup_code' } })) > 0;
    const codes = hasCodes ? null : await issueBackupCodes(tx, owner);
    await shareSettings(tx, accountId);
    await announceChange(tx, caller, 'factor_added');
    return { id, backup_codes: codes };
  });
}

export function removeFactor(caller: Caller, id: string, proof: FullProof): Promise<void> {
  const { accountId } = caller;
  return withBothFactors(caller, proof, async (tx) => {
    if ((await tx.factor.deleteMany({ where: { accountId, id, ...REAL } })).count === 0) throw noSuchFactor();
    if ((await tx.factor.count({ where: { accountId, ...REAL } })) === 0)
      await tx.factor.deleteMany({ where: { accountId } });
    await shareSettings(tx, accountId);
    await announceChange(tx, caller, 'factor_removed');
  });
}

export function replaceBackupCodes(caller: Caller, proof: FullProof): Promise<{ backup_codes: string[] }> {
  return withBothFactors(caller, proof, async (tx, owner) => {
    if ((await tx.factor.count({ where: { accountId: owner.id, ...REAL } })) === 0) throw noSuchFactor();
    const codes = await issueBackupCodes(tx, owner);
    await shareSettings(tx, owner.id);
    await announceChange(tx, caller, 'backup_codes_replaced');
    return { backup_codes: codes };
  });
}
