import { foldLogin } from '@/lib/protocol/api/auth';
import { StrongroomError } from '@/lib/protocol/errors';
import { db, type Transaction } from '../db/client';
import type { Account, SignIn } from '../db/generated/client';

/** The accounts that a sign-in's slots lead to. */
export const IN_A_SLOT = { role: { in: ['main', 'decoy'] satisfies Account['role'][] } };

export const goesBy = ({ email, username }: Pick<Account, 'email' | 'username'>, login: string): boolean =>
  [email, username].includes(foldLogin(login));

/** One query, so an unknown name takes as long as a known one. */
export function findSignIn(login: string): Promise<SignIn | null> {
  return db().signIn.findFirst({ where: { names: { some: { name: foldLogin(login) } } } });
}

/** Makes the sign-in hold exactly its accounts' names. Fails with `already_exists` if another holds one. */
export async function settleNames(tx: Transaction, signInId: string): Promise<void> {
  const accounts = await tx.account.findMany({
    where: { signInId, ...IN_A_SLOT },
    select: { email: true, username: true },
  });
  const names = [
    ...new Set(accounts.flatMap(({ email, username }) => (username === null ? [email] : [email, username]))),
  ];
  await tx.loginName.deleteMany({ where: { signInId, name: { notIn: names } } });
  await tx.loginName.createMany({ data: names.map((name) => ({ name, signInId })), skipDuplicates: true });
  const taken = await tx.loginName.findMany({ where: { name: { in: names }, signInId: { not: signInId } } });
  if (taken.length === 0) return;
  // A username has no `@`.
  const isEmail = taken.some(({ name }) => name.includes('@'));
  throw new StrongroomError(
    'already_exists',
    isEmail ? 'An account with this email address exists. Sign in instead.' : 'This username is taken.',
  );
}
