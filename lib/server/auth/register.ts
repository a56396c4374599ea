import { randomBytes } from '@/lib/crypto/bytes';
import { fromBase64 } from '@/lib/crypto/encoding';
import { SALT_BYTES } from '@/lib/crypto/password';
import { foldLogin, type authApi, type SignedIn } from '@/lib/protocol/api/auth';
import type { InputOf } from '@/lib/protocol/api/endpoint';
import { hasCode } from '@/lib/protocol/errors';
import { createAccount } from '../account/create-account';
import { sendVerification } from '../account/email';
import { settleNames } from '../account/names';
import { sealHint } from '../account/profile';
import { afterwards } from '../http/afterwards';
import type { Exchange } from '../http/route';
import { addressOf } from '../mail/address';
import { admit } from './admit';
import { checkSignUp } from './invitations';
import { refuseCrossSite } from './refresh-cookie';
import { sealWithFiller, slotOf } from './slots';

export async function register(
  request: InputOf<typeof authApi.register>['body'],
  exchange: Exchange,
): Promise<SignedIn> {
  if (request.device.cookie) refuseCrossSite(exchange);
  const email = addressOf(request.email);
  const { isProved, claim } = await checkSignUp(email, request.invitation);
  const credentials = { id: crypto.randomUUID(), authSalt: randomBytes(SALT_BYTES), slots: [] };
  const signInId = credentials.id;
  const slot = await slotOf(credentials, request.account_id, request);
  const signIn = {
    ...credentials,
    kdfSalt: fromBase64(request.kdf.salt),
    kdfMemoryKib: request.kdf.memory_kib,
    kdfPasses: request.kdf.passes,
    slots: await sealWithFiller(signInId, slot),
  };
  const own = {
    signInId,
    email,
    emailVerified: isProved,
    username: request.username && foldLogin(request.username),
    hint: await sealHint(signInId, request.hint ?? null),
  };
  const answer = await admit(slot, request.device, exchange, 'account_created', async (tx) => {
    await claim(tx);
    await tx.signIn.create({ data: signIn });
    await createAccount(tx, request, own);
    await settleNames(tx, signInId);
  });
  afterwards('Mailing a verification link', () =>
    sendVerification(request.account_id).catch((error: unknown) => {
      if (!hasCode(error, 'too_many_requests')) throw error;
    }),
  );
  return answer;
}
