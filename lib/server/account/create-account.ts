import { fromBase64 } from '@/lib/crypto/encoding';
import { loadHpke } from '@/lib/crypto/grant';
import type { NewAccount } from '@/lib/protocol/api/auth';
import { StrongroomError } from '@/lib/protocol/errors';
import { recoveryColumns } from '../auth/recovery-kit';
import type { Transaction } from '../db/client';
import type { Account, Prisma } from '../db/generated/client';
import { whenTaken } from '../db/unique-violation';
import { createSignedVault } from '../vaults/create-vault';

type Identity = Pick<NewAccount, 'signing_key' | 'receiving_key' | 'sealed_identity'>;

/** The server seals to the receiving key, so it must be one. */
export async function identityColumns(
  keys: Identity,
): Promise<Pick<Account, 'signingKey' | 'receivingKey' | 'sealedIdentity'>> {
  const [suite, receivingKey] = [await loadHpke(), fromBase64(keys.receiving_key)];
  try {
    await suite.Seal(await suite.DeserializePublicKey(receivingKey), new Uint8Array(0));
  } catch {
    throw new StrongroomError('invalid_request', 'receiving_key: is not a public key');
  }
  return { signingKey: fromBase64(keys.signing_key), receivingKey, sealedIdentity: fromBase64(keys.sealed_identity) };
}

/** The account with its hidden vault and its first vault. The caller gives it a slot, and calls `settleNames`. */
export async function createAccount(
  tx: Transaction,
  keys: NewAccount,
  own: Pick<
    Prisma.AccountUncheckedCreateInput,
    'signInId' | 'role' | 'email' | 'emailVerified' | 'username' | 'hint' | 'createdAt'
  >,
): Promise<void> {
  const data = {
    id: keys.account_id,
    ...own,
    ...(await identityColumns(keys)),
    ...(await recoveryColumns(keys.recovery)),
  };
  await tx.account.create({ data }).catch(whenTaken('account_id: is taken'));
  await createSignedVault(tx, data.id, 'account', keys.account_vault);
  await createSignedVault(tx, data.id, 'password', keys.first_vault);
}
