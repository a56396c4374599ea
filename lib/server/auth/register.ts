import { randomBytes } from '@/lib/crypto/bytes';
import { fromBase64 } from '@/lib/crypto/encoding';
import { SALT_BYTES } from '@/lib/crypto/password';
import { foldLogin, type authApi, type SignedIn } from '@/lib/protocol/api/auth';
import type { InputOf } from '@/lib/protocol/api/endpoint';
import { sealHint } from '../account/profile';
import { whenTaken } from '../db/unique-violation';
import type { Exchange } from '../http/route';
import { createSignedVault } from '../vaults/create-vault';
import { hashAuthKey } from './auth-hash';
import { recoveryColumns } from './recovery';
import { refuseCrossSite } from './refresh-cookie';
import { admit } from './sign-in';
import { sealWithFiller } from './slots';

export async function register(
  request: InputOf<typeof authApi.register>['body'],
  exchange: Exchange,
): Promise<SignedIn> {
  if (request.device.cookie) refuseCrossSite(exchange);
  const id = crypto.randomUUID();
  const authSalt = randomBytes(SALT_BYTES);
  const slot = {
    authHash: await hashAuthKey(request.auth_key, authSalt),
    accountId: request.account_id,
    wrappedAccountKey: request.wrapped_account_key,
  };
  const signIn = {
    id,
    email: foldLogin(request.email),
    hint: await sealHint(id, request.hint ?? null),
    kdfSalt: fromBase64(request.kdf.salt),
    kdfMemoryKib: request.kdf.memory_kib,
    kdfPasses: request.kdf.passes,
    authSalt,
    slots: await sealWithFiller(id, slot),
  };
  const account = {
    id: request.account_id,
    signInId: id,
    signingKey: fromBase64(request.signing_key),
    receivingKey: fromBase64(request.receiving_key),
    sealedIdentity: fromBase64(request.sealed_identity),
    ...(await recoveryColumns(request.recovery)),
  };

  return admit(slot, request.device, exchange, async (tx) => {
    await tx.signIn
      .create({ data: signIn })
      .catch(whenTaken('An account with this email address exists. Sign in instead.'));
    // Set apart from the insert, so that the answer can say which of the two is taken.
    if (request.username)
      await tx.signIn
        .update({ where: { id }, data: { username: foldLogin(request.username) } })
        .catch(whenTaken('This username is taken.'));
    await tx.account.create({ data: account }).catch(whenTaken('account_id: is taken'));
    await createSignedVault(tx, account.id, 'account', request.account_vault);
    await createSignedVault(tx, account.id, 'password', request.first_vault);
  });
}
