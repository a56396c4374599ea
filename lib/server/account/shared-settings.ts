import { db, type Transaction } from '../db/client';
import type { Account, SignIn } from '../db/generated/client';
import { settleNames } from './names';

export type Owner = Account & { signIn: SignIn };

export const ownerOf = (accountId: string, tx: Transaction = db()): Promise<Owner> =>
  tx.account.findUniqueOrThrow({ where: { id: accountId }, include: { signIn: true } });

/** Changes to one sign-in take turns. */
export async function lockSignIn(tx: Transaction, signInId: string): Promise<void> {
  await tx.$executeRaw`SELECT 1 FROM sign_ins WHERE id = ${signInId}::uuid FOR NO KEY UPDATE`;
}

/**
 * Call it, with the sign-in locked, after changing an account's names, hint or factors. The main account's become its
 * decoy's too. A decoy's stay its own, so it can change them like any account and still touch nothing real.
 */
export async function shareSettings(tx: Transaction, accountId: string): Promise<void> {
  const { signInId, role, email, emailVerified, username, hint } = await tx.account.findUniqueOrThrow({
    where: { id: accountId },
  });
  // Every account runs the same statements, so that their time says nothing.
  const decoy = { signInId: role === 'main' ? signInId : accountId, role: 'decoy' as const };
  await tx.account.updateMany({ where: decoy, data: { email, emailVerified, username, hint, shownKdf: [] } });
  await tx.factor.deleteMany({ where: { account: decoy } });
  await tx.$executeRaw`
    INSERT INTO factors (account_id, id, kind, name, secret, credential_id, counter, transports, created_at)
    SELECT a.id, f.id, kind, name, secret, credential_id, counter, transports, f.created_at FROM factors f, accounts a
    WHERE f.account_id = ${accountId}::uuid AND a.sign_in_id = ${decoy.signInId}::uuid AND a.role = 'decoy'`;
  await settleNames(tx, signInId);
}
