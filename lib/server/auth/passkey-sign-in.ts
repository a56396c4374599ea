import { toBase64 } from '@/lib/crypto/encoding';
import type { authApi } from '@/lib/protocol/api/auth';
import type { InputOf, ResponseOf } from '@/lib/protocol/api/endpoint';
import type { PasskeyRequest } from '@/lib/protocol/api/passkey-fields';
import { StrongroomError } from '@/lib/protocol/errors';
import { IN_A_SLOT } from '../account/names';
import { lockSignIn, ownerOf } from '../account/shared-settings';
import { db } from '../db/client';
import { checkAssertion, signInChallenges } from '../factors/webauthn';
import type { Exchange } from '../http/route';
import { admit } from './admit';
import { refuseCrossSite } from './refresh-cookie';
import { openSlots } from './slots';

export async function startPasskeySignIn(): Promise<PasskeyRequest> {
  return { challenge: await signInChallenges.issue(db(), null, null), allow: [] };
}

/** The passkey must have verified its user, and so counts as both factors. */
export async function finishPasskeySignIn(
  { passkey, device }: InputOf<typeof authApi.finishPasskeySignIn>['body'],
  exchange: Exchange,
): Promise<ResponseOf<typeof authApi.finishPasskeySignIn>> {
  if (device.cookie) refuseCrossSite(exchange);
  const refused = new StrongroomError(
    'wrong_credentials',
    "That passkey doesn't unlock an account here. Use your master password.",
  );
  const where = { credentialId: passkey.id, wrappedKey: { not: null }, account: { ...IN_A_SLOT, deletedAt: null } };
  // Anyone can register another's credential id, but not sign with their key.
  for (const factor of await db().factor.findMany({ where, orderBy: { createdAt: 'asc' }, take: 5 })) {
    if (!factor.wrappedKey || !(await checkAssertion(factor, passkey, 'alone'))) continue;
    const { id, signIn } = await ownerOf(factor.accountId);
    const slot = (await openSlots(signIn)).find(({ accountId }) => accountId === id);
    if (!slot) break;
    const answer = await admit(slot, device, exchange, 'signed_in', async (tx) => {
      await lockSignIn(tx, signIn.id);
      if (!(await tx.factor.count({ where: { ...where, accountId: id } }))) throw refused;
    });
    return { ...answer, passkey_wrapped_key: toBase64(factor.wrappedKey) };
  }
  throw refused;
}
