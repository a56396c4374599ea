import { randomBytes } from '@/lib/crypto/bytes';
import { fromBase64 } from '@/lib/crypto/encoding';
import { SALT_BYTES } from '@/lib/crypto/password';
import { foldLogin, type authApi, type SignedIn } from '@/lib/protocol/api/auth';
import type { InputOf } from '@/lib/protocol/api/endpoint';
import { createAccount } from '../account/create-account';
import { settleNames } from '../account/names';
import { sealHint } from '../account/profile';
import type { Exchange } from '../http/route';
import { admit } from './admit';
import { refuseCrossSite } from './refresh-cookie';
import { sealWithFiller, slotOf } from './slots';

export async function register(
  request: InputOf<typeof authApi.register>['body'],
  exchange: Exchange,
): Promise<SignedIn> {
  if (request.device.cookie) refuseCrossSite(exchange);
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
    email: foldLogin(request.email),
    username: request.username && foldLogin(request.username),
    hint: await sealHint(signInId, request.hint ?? null),
  };
  return admit(slot, request.device, exchange, 'account_created', async (tx) => {
    await tx.signIn.create({ data: signIn });
    await createAccount(tx, request, own);
    await settleNames(tx, signInId);
  });
}
