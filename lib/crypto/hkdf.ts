import type { Bytes } from './bytes';
import { KEY_BYTES, type Secret } from './secret';

const NO_SALT = new Uint8Array(0);
const imported = new WeakMap<Secret<string>, Promise<CryptoKey>>();

const importMaterial = (material: Bytes): Promise<CryptoKey> =>
  crypto.subtle.importKey('raw', material, 'HKDF', false, ['deriveBits', 'deriveKey']);

function baseOf(secret: Secret<string>): Promise<CryptoKey> {
  let base = imported.get(secret);
  if (!base) imported.set(secret, (base = importMaterial(secret.expose())));
  return base;
}

const parameters = (info: Bytes): HkdfParams => ({ name: 'HKDF', hash: 'SHA-256', salt: NO_SALT, info });

/** HKDF-SHA-256 with an empty salt, giving 32 bytes. */
export async function deriveBytes(source: Secret<string> | Bytes, info: Bytes): Promise<Bytes> {
  const base = await ('expose' in source ? baseOf(source) : importMaterial(source));
  return new Uint8Array(await crypto.subtle.deriveBits(parameters(info), base, KEY_BYTES * 8));
}

/** The same bytes as `deriveBytes`, as an AES-GCM key that can't be exported. */
export async function deriveCipherKey(secret: Secret<string>, info: Bytes): Promise<CryptoKey> {
  const cipher = { name: 'AES-GCM', length: KEY_BYTES * 8 };
  return crypto.subtle.deriveKey(parameters(info), await baseOf(secret), cipher, false, ['encrypt', 'decrypt']);
}
