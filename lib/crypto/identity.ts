import { concat, type Bytes } from './bytes';
import type { AccountSecret } from './account-key';
import { ENVELOPE_BYTES, openEnvelope, sealEnvelope } from './envelope';
import { deriveCipherKey } from './hkdf';
import { context } from './purpose';
import { KEY_BYTES, Secret } from './secret';

/** Who an account is to others: it signs with one key pair and receives vault keys with the other. */
export interface IdentitySeeds {
  signing: Secret<'signing-seed'>;
  receiving: Secret<'receiving-seed'>;
}

export const SEALED_IDENTITY_BYTES = ENVELOPE_BYTES + 2 * KEY_BYTES;

const cipherKeyOf = (account: AccountSecret): Promise<CryptoKey> =>
  deriveCipherKey(account.accountKey, context('identity-key'));

export const generateIdentitySeeds = (): IdentitySeeds => ({
  signing: Secret.generate('signing-seed'),
  receiving: Secret.generate('receiving-seed'),
});

export async function sealIdentity(account: AccountSecret, seeds: IdentitySeeds): Promise<Bytes> {
  const plaintext = concat([seeds.signing.expose(), seeds.receiving.expose()]);
  return sealEnvelope(await cipherKeyOf(account), context('identity', account.accountId), plaintext);
}

export async function openIdentity(account: AccountSecret, sealed: Bytes): Promise<IdentitySeeds> {
  const plaintext = await openEnvelope(await cipherKeyOf(account), context('identity', account.accountId), sealed);
  return {
    signing: new Secret('signing-seed', plaintext.subarray(0, KEY_BYTES)),
    receiving: new Secret('receiving-seed', plaintext.subarray(KEY_BYTES)),
  };
}
