import { equalBytes } from '@/lib/crypto/bytes';
import { toBase64 } from '@/lib/crypto/encoding';
import { foldLogin, type authApi, type SignedIn } from '@/lib/protocol/api/auth';
import type { InputOf, ResponseOf } from '@/lib/protocol/api/endpoint';
import { StrongroomError } from '@/lib/protocol/errors';
import { endAllElse } from '../account/credentials';
import { findSignIn, IN_A_SLOT } from '../account/names';
import type { Owner } from '../account/shared-settings';
import { db } from '../db/client';
import type { Exchange } from '../http/route';
import { limitByAddress } from '../limits/attempts';
import { admit, kdfOf } from './admit';
import { hashRecoveryAuthKey } from './recovery-kit';
import { refuseCrossSite } from './refresh-cookie';
import { holdUnchanged, limitPasswordChanges, replaceSlot, slotOf } from './slots';

type RecoveryProof = InputOf<typeof authApi.startRecovery>['body'];

const wrongKit = (): StrongroomError =>
  new StrongroomError('wrong_credentials', 'This recovery key does not belong to that account, or was replaced.');

/** The same queries whether or not the account exists. */
async function findByKit({ login, recovery_auth_key }: RecoveryProof, exchange: Exchange): Promise<Owner> {
  const signInId = (await findSignIn(login))?.id;
  return limitByAddress(exchange, signInId, async () => {
    const name = foldLogin(login);
    const account = await db().account.findFirst({
      where: {
        signInId: signInId ?? crypto.randomUUID(),
        ...IN_A_SLOT,
        OR: [{ email: name }, { username: name }],
        recoveryAuthHash: await hashRecoveryAuthKey(recovery_auth_key),
      },
      include: { signIn: true },
    });
    if (!account) throw wrongKit();
    if (account.deletedAt)
      throw new StrongroomError(
        'account_deleted',
        'This account was deleted. Only its master password can restore it.',
      );
    return account;
  });
}

export async function startRecovery(
  proof: RecoveryProof,
  exchange: Exchange,
): Promise<ResponseOf<typeof authApi.startRecovery>> {
  const account = await findByKit(proof, exchange);
  return { kdf: kdfOf(account.signIn), wrapped_account_key: toBase64(account.recoveryWrappedKey) };
}

/** The kit stands in for the password and the second factor alike. */
export async function finishRecovery(
  request: InputOf<typeof authApi.finishRecovery>['body'],
  exchange: Exchange,
): Promise<SignedIn> {
  if (request.device.cookie) refuseCrossSite(exchange);
  const account = await findByKit(request, exchange);
  const { id, signIn, recoveryAuthHash } = account;
  await limitPasswordChanges(id, 'kit');
  const slot = await slotOf(signIn, id, request);
  return admit(slot, request.device, exchange, 'recovered', async (tx) => {
    if (!(await holdUnchanged(tx, signIn, id)))
      throw new StrongroomError('wrong_credentials', 'The master password was changed just now. Try again.');
    const kitNow = await tx.account.findUniqueOrThrow({
      where: { id },
      select: { recoveryAuthHash: true, deletedAt: true },
    });
    if (kitNow.deletedAt || !equalBytes(kitNow.recoveryAuthHash, recoveryAuthHash)) throw wrongKit();
    await replaceSlot(tx, account, slot);
    await endAllElse(tx, { accountId: id });
  });
}
