import { concat, randomBytes, type Bytes } from './bytes';
import { IntegrityError } from './errors';
import { FORMAT } from './purpose';
import type { Secret } from './secret';

const NONCE_BYTES = 12;
const TAG_BYTES = 16;
const NO_HEADER = new Uint8Array(0);

/** What an envelope adds to its plaintext and header. */
export const ENVELOPE_BYTES = 1 + NONCE_BYTES + TAG_BYTES;

export function importCipherKey(secret: Secret<string>): Promise<CryptoKey> {
  return crypto.subtle.importKey('raw', secret.expose(), 'AES-GCM', false, ['encrypt', 'decrypt']);
}

/** `format | header | nonce | ciphertext | tag`, by AES-256-GCM. The caller binds the header in `context`. */
export async function sealEnvelope(
  key: CryptoKey,
  context: Bytes,
  plaintext: Bytes,
  header: Bytes = NO_HEADER,
): Promise<Bytes> {
  const iv = randomBytes(NONCE_BYTES);
  const sealed = await crypto.subtle.encrypt({ name: 'AES-GCM', iv, additionalData: context }, key, plaintext);
  return concat([Uint8Array.of(FORMAT), header, iv, new Uint8Array(sealed)]);
}

/** The header is not authentic until the envelope has opened. */
export function headerOf(envelope: Bytes, headerBytes: number): Bytes {
  if (envelope.length < ENVELOPE_BYTES + headerBytes) throw new IntegrityError('The sealed data is cut short.');
  if (envelope[0] !== FORMAT) throw new IntegrityError('The sealed data has a format that this release cannot read.');
  return envelope.subarray(1, 1 + headerBytes);
}

export async function openEnvelope(key: CryptoKey, context: Bytes, envelope: Bytes, headerBytes = 0): Promise<Bytes> {
  const start = 1 + headerOf(envelope, headerBytes).length;
  const cipher = { name: 'AES-GCM', iv: envelope.subarray(start, start + NONCE_BYTES), additionalData: context };
  try {
    return new Uint8Array(await crypto.subtle.decrypt(cipher, key, envelope.subarray(start + NONCE_BYTES)));
  } catch {
    throw new IntegrityError('The sealed data does not open with this key.');
  }
}
