import { concat, type Bytes } from './bytes';
import { fromUuid, toUuid } from './encoding';
import { ENVELOPE_BYTES, importCipherKey, openEnvelope, sealEnvelope } from './envelope';
import { deriveCipherKey } from './hkdf';
import { context, FORMAT } from './purpose';
import {
  KEY_BYTES,
  Secret,
  type AccountKey,
  type PasskeyKey,
  type RecoveryKey,
  type ResumeKey,
  type UnlockKey,
} from './secret';

/** The id is wrapped with the key, so the server can't attach a key to another account. */
export interface AccountSecret {
  accountId: string;
  accountKey: AccountKey;
}

type Wrapper = UnlockKey | RecoveryKey | ResumeKey | PasskeyKey;

const ID_BYTES = 16;
export const WRAPPED_ACCOUNT_KEY_BYTES = ENVELOPE_BYTES + ID_BYTES + KEY_BYTES;

const PURPOSES = {
  unlock: 'account-key-by-password',
  recovery: 'account-key-by-recovery',
  resume: 'account-key-by-resume',
  passkey: 'account-key-by-passkey',
} as const;

function cipherKeyOf(wrapper: Wrapper): Promise<CryptoKey> {
  // The recovery key also derives an auth key, so it is never a cipher key itself.
  if (wrapper.role === 'recovery') return deriveCipherKey(wrapper, context('recovery-wrap-key'));
  return wrapper.role === 'passkey' ? deriveCipherKey(wrapper, context('passkey-wrap-key')) : importCipherKey(wrapper);
}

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

/** Looks like an envelope of this length, and opens with nothing. */
export function generateFiller(length: number): Bytes {
  const filler = new Uint8Array(length);
  for (let offset = 0; offset < length; offset += 65_536)
    crypto.getRandomValues(filler.subarray(offset, offset + 65_536));
  filler[0] = FORMAT;
  return filler;
}

/** Fills a sign-in's unused slot. */
export const generateFillerWrap = (): Bytes => generateFiller(WRAPPED_ACCOUNT_KEY_BYTES);

/** The same filler for the same seed: AES-256-CTR's key stream. */
export async function deriveFiller(seed: Bytes, length: number): Promise<Bytes> {
  const key = await crypto.subtle.importKey('raw', seed, 'AES-CTR', false, ['encrypt']);
  const cipher = { name: 'AES-CTR', counter: new Uint8Array(16), length: 64 };
  return new Uint8Array(await crypto.subtle.encrypt(cipher, key, new Uint8Array(length))).fill(FORMAT, 0, 1);
}
