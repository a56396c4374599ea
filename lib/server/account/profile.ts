import { fromUtf8, utf8, type Bytes } from '@/lib/crypto/bytes';
import type { accountApi } from '@/lib/protocol/api/account';
import { foldLogin } from '@/lib/protocol/api/auth';
import type { InputOf, ResponseOf } from '@/lib/protocol/api/endpoint';
import type { Caller } from '../auth/authenticate';
import { db } from '../db/client';
import type { Account } from '../db/generated/client';
import { noteActivity } from '../devices/activity';
import { openAtRest, sealAtRest } from '../keys/server-secrets';
import { lockSignIn, ownerOf, shareSettings } from './shared-settings';

type Profile = ResponseOf<typeof accountApi.getProfile>;

/** A hint helps a guesser, so a dump must not show it. */
export const sealHint = async (signInId: string, hint: string | null): Promise<Bytes | null> =>
  hint === null ? null : sealAtRest('server-hint', signInId, utf8(hint));

export const openHint = async ({ signInId, hint }: Account): Promise<string | null> =>
  hint && fromUtf8(await openAtRest('server-hint', signInId, hint));

export async function getProfile({ accountId }: Caller): Promise<Profile> {
  const owner = await ownerOf(accountId);
  const [memory_kib = owner.signIn.kdfMemoryKib, passes = owner.signIn.kdfPasses] = owner.shownKdf;
  const avatar = await db().avatar.findUnique({ where: { accountId }, select: { id: true } });
  return {
    id: accountId,
    email: owner.email,
    email_verified: owner.emailVerified,
    username: owner.username,
    hint: await openHint(owner),
    avatar_id: avatar?.id ?? null,
    kdf_cost: { memory_kib, passes },
    created_at: owner.createdAt.toISOString(),
  };
}

export async function updateProfile(
  caller: Caller,
  { username, hint }: InputOf<typeof accountApi.updateProfile>['body'],
): Promise<Profile> {
  const { id, signInId } = await ownerOf(caller.accountId);
  const data = {
    username: username && foldLogin(username),
    hint: hint === undefined ? hint : await sealHint(signInId, hint),
  };
  await db().$transaction(async (tx) => {
    await lockSignIn(tx, signInId);
    await tx.account.update({ where: { id }, data });
    await shareSettings(tx, id);
    await noteActivity(tx, caller, 'profile_changed');
  });
  return getProfile(caller);
}
