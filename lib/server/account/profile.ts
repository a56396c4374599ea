import { fromUtf8, utf8, type Bytes } from '@/lib/crypto/bytes';
import type { accountApi } from '@/lib/protocol/api/account';
import { foldLogin } from '@/lib/protocol/api/auth';
import type { InputOf, ResponseOf } from '@/lib/protocol/api/endpoint';
import type { Caller } from '../auth/authenticate';
import { db } from '../db/client';
import type { SignIn } from '../db/generated/client';
import { whenTaken } from '../db/unique-violation';
import { openAtRest, sealAtRest } from '../keys/server-secrets';

type Profile = ResponseOf<typeof accountApi.getProfile>;

export const signInOf = ({ accountId }: Caller): Promise<SignIn> =>
  db().signIn.findFirstOrThrow({ where: { accounts: { some: { id: accountId } } } });

/** A hint helps a guesser, so a dump must not show it. */
export const sealHint = async (signInId: string, hint: string | null): Promise<Bytes | null> =>
  hint === null ? null : sealAtRest('server-hint', signInId, utf8(hint));

export async function getProfile(caller: Caller): Promise<Profile> {
  const { id, email, username, hint, createdAt } = await signInOf(caller);
  return {
    id: caller.accountId,
    email,
    username,
    hint: hint && fromUtf8(await openAtRest('server-hint', id, hint)),
    created_at: createdAt.toISOString(),
  };
}

export async function updateProfile(
  caller: Caller,
  { username, hint }: InputOf<typeof accountApi.updateProfile>['body'],
): Promise<Profile> {
  const { id } = await signInOf(caller);
  const data = {
    username: username && foldLogin(username),
    hint: hint === undefined ? hint : await sealHint(id, hint),
  };
  await db().signIn.update({ where: { id }, data }).catch(whenTaken('This username is taken.'));
  return getProfile(caller);
}
