import { equalBytes, type Bytes } from '@/lib/crypto/bytes';
import { fromBase64, toBase64 } from '@/lib/crypto/encoding';
import { sha256 } from '@/lib/crypto/hash';
import type { authApi, SignedIn } from '@/lib/protocol/api/auth';
import type { InputOf, ResponseOf } from '@/lib/protocol/api/endpoint';
import { StrongroomError } from '@/lib/protocol/errors';
import { db } from '../db/client';
import type { Account, SignIn } from '../db/generated/client';
import type { Exchange } from '../http/route';
import { hashAuthKey } from './auth-hash';
import { refuseCrossSite } from './refresh-cookie';
import { endSessions } from './sessions';
import { admit, kdfOf, loginFilter } from './sign-in';
import { holdUnchanged, replaceSlot } from './slots';

type RecoveryProof = InputOf<typeof authApi.startRecovery>['body'];

/** The recovery key has 256 random bits, so a plain hash of its auth key leaves nothing to guess at. */
const hashRecoveryAuthKey = (key: string): Promise<Bytes> => sha256(fromBase64(key));

export async function recoveryColumns(kit: {
  auth_key: string;
  wrapped_account_key: string;
}): Promise<Pick<Account, 'recoveryAuthHash' | 'recoveryWrappedKey'>> {
  return {
    recoveryAuthHash: await hashRecoveryAuthKey(kit.auth_key),
    recoveryWrappedKey: fromBase64(kit.wrapped_account_key),
  };
}

const wrongKit = (): StrongroomError =>
  new StrongroomError('wrong_credentials', 'This recovery key does not belong to that account, or was replaced.');

/** One query for the account and the key together, so an unknown account takes as long as a wrong key. */
async function findByKit(proof: RecoveryProof): Promise<Account & { signIn: SignIn }> {
  const account = await db().account.findFirst({
    where: { signIn: loginFilter(proof.login), recoveryAuthHash: await hashRecoveryAuthKey(proof.recovery_auth_key) },
    include: { signIn: true },
  });
  if (!account) throw wrongKit();
  return account;
}

export async function startRecovery(proof: RecoveryProof): Promise<ResponseOf<typeof authApi.startRecovery>> {
  const account = await findByKit(proof);
  return { kdf: kdfOf(account.signIn), wrapped_account_key: toBase64(account.recoveryWrappedKey) };
}

export async function finishRecovery(
  request: InputOf<typeof authApi.finishRecovery>['body'],
  exchange: Exchange,
): Promise<SignedIn> {
  if (request.device.cookie) refuseCrossSite(exchange);
  const { id, signIn, recoveryAuthHash } = await findByKit(request);
  const slot = {
    authHash: await hashAuthKey(request.auth_key, signIn.authSalt),
    accountId: id,
    wrappedAccountKey: request.wrapped_account_key,
  };
  return admit(slot, request.device, exchange, async (tx) => {
    if (!(await holdUnchanged(tx, signIn)))
      throw new StrongroomError('wrong_credentials', 'The master password was changed just now. Try again.');
    const kitNow = await tx.account.findUniqueOrThrow({ where: { id }, select: { recoveryAuthHash: true } });
    if (!equalBytes(kitNow.recoveryAuthHash, recoveryAuthHash)) throw wrongKit();
    await replaceSlot(tx, signIn, slot);
    await endSessions(tx, { accountId: id });
  });
}
