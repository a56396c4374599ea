import { base64urlnopad } from '@scure/base';
import { concat, type Bytes } from './bytes';
import type { Secret } from './secret';

export const SIGNING_KEY_BYTES = 32;
export const SIGNATURE_BYTES = 64;

/** What RFC 8410 puts before a seed to make it a PKCS #8 key; WebCrypto takes a seed in no other form. */
const PKCS8_PREFIX = Uint8Array.of(48, 46, 2, 1, 0, 48, 5, 6, 3, 43, 101, 112, 4, 34, 4, 32);

export interface SigningKeyPair {
  privateKey: CryptoKey;
  publicKey: Bytes;
}

/** Ed25519. */
export async function deriveSigningKeyPair(seed: Secret<'signing-seed'>): Promise<SigningKeyPair> {
  const pkcs8 = concat([PKCS8_PREFIX, seed.expose()]);
  const importSeed = (extractable: boolean): Promise<CryptoKey> =>
    crypto.subtle.importKey('pkcs8', pkcs8, 'Ed25519', extractable, ['sign']);
  const { x = '' } = await crypto.subtle.exportKey('jwk', await importSeed(true));
  return { privateKey: await importSeed(false), publicKey: new Uint8Array(base64urlnopad.decode(x)) };
}

export async function sign({ privateKey }: SigningKeyPair, message: Bytes): Promise<Bytes> {
  return new Uint8Array(await crypto.subtle.sign('Ed25519', privateKey, message));
}

export async function verify(publicKey: Bytes, message: Bytes, signature: Bytes): Promise<boolean> {
  try {
    const key = await crypto.subtle.importKey('raw', publicKey, 'Ed25519', false, ['verify']);
    return await crypto.subtle.verify('Ed25519', key, signature, message);
  } catch (error) {
    if ((error as Error).name === 'DataError') return false;
    throw error;
  }
}
