import { concat, randomBytes, type Bytes } from './bytes';
import { fromUuid, toUuid } from './encoding';
import { ENVELOPE_BYTES, importCipherKey, openEnvelope, sealEnvelope } from './envelope';
import { deriveCipherKey } from './hkdf';
import { context, FORMAT } from './purpose';
import { KEY_BYTES, Secret, type AccountKey, type RecoveryKey, type ResumeKey, type UnlockKey } from './secret';

/** The id is wrapped with the key, so the server can't attach a key to another account. */
export interface AccountSecret {
  accountId: string;
  accountKey: AccountKey;
}

type Wrapper = UnlockKey | RecoveryKey | ResumeKey;

const ID_BYTES = 16;
export const WRAPPED_ACCOUNT_KEY_BYTES = ENVELOPE_BYTES + ID_BYTES + KEY_BYTES;

const PURPOSES = {
  unlock: 'account-key-by-password',
  recovery: 'account-key-by-recovery',
  resume: 'account-key-by-resume',
} as const;

// The recovery key also derives an auth key, so it is never a cipher key itself.
const cipherKeyOf = (wrapper: Wrapper): Promise<CryptoKey> =>
  wrapper.role === 'recovery' ? deriveCipherKey(wrapper, context('recovery-wrap-key')) : importCipherKey(wrapper);

export const generateAccountSecret = (): AccountSecret => ({
  accountId: crypto.randomUUID(),
  accountKey: Secret.generate('account'),
});

export async function wrapAccountKey(wrapper: Wrapper, { accountId, accountKey }: AccountSecret): Promise<Bytes> {
  const plaintext = concat([fromUuid(accountId), accountKey.expose()]);
  return sealEnvelope(await cipherKeyOf(wrapper), context(PURPOSES[wrapper.role]), plaintext);
}

export async function unwrapAccountKey(wrapper: Wrapper, wrapped: Bytes): Promise<AccountSecret> {
  const plaintext = await openEnvelope(await cipherKeyOf(wrapper), context(PURPOSES[wrapper.role]), wrapped);
  return { accountId: toUuid(plaintext), accountKey: new Secret('account', plaintext.subarray(ID_BYTES)) };
}

/** Looks like a wrapped account key and opens with nothing. It fills a sign-in's unused slot. */
export const generateFillerWrap = (): Bytes =>
  concat([Uint8Array.of(FORMAT), randomBytes(WRAPPED_ACCOUNT_KEY_BYTES - 1)]);
