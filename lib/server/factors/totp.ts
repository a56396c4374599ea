import { base32 } from '@scure/base';
import { randomBytes } from '@/lib/crypto/bytes';
import type { InputOf, ResponseOf } from '@/lib/protocol/api/endpoint';
import type { AddedFactor, factorApi } from '@/lib/protocol/api/factors';
import { StrongroomError } from '@/lib/protocol/errors';
import { withBothFactors, type FullProof } from '../account/proof';
import { ownerOf } from '../account/shared-settings';
import type { Caller } from '../auth/authenticate';
import { sealJsonAtRest } from '../keys/server-secrets';
import { OneTimeTokens } from '../tokens/one-time-tokens';
import { addFactor } from './factors';
import { stepOf } from './verify';

const pendingSeeds = new OneTimeTokens<string>('totp-seed', 15 * 60);

export function startTotp(caller: Caller, proof: FullProof): Promise<ResponseOf<typeof factorApi.startTotp>> {
  const seed = base32.encode(randomBytes(20));
  return withBothFactors(caller, proof, async (tx) => ({
    seed,
    token: await pendingSeeds.issue(tx, caller.accountId, seed),
  }));
}

export async function finishTotp(
  caller: Caller,
  { token, code }: InputOf<typeof factorApi.finishTotp>['body'],
): Promise<AddedFactor> {
  const { id: accountId, signInId } = await ownerOf(caller.accountId);
  const expired = new StrongroomError('not_found', 'That took too long. Start again.');
  const pending = await pendingSeeds.read(token);
  if (pending?.accountId !== accountId) throw expired;
  const step = stepOf(pending.data, code);
  if (step === null)
    throw new StrongroomError(
      'wrong_second_factor',
      "That is not the app's code. Check that the phone's clock is right.",
    );
  const secret = await sealJsonAtRest('server-totp', signInId, pending.data);
  return addFactor(caller, { kind: 'totp', name: 'Authenticator app', secret, counter: step }, async (tx) => {
    if (!(await pendingSeeds.spend(tx, token))) throw expired;
    await tx.factor.deleteMany({ where: { accountId, kind: 'totp' } });
  });
}
