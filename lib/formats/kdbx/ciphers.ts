import { cbc } from '@noble/ciphers/aes.js';
import { chacha20 } from '@noble/ciphers/chacha.js';
import { salsa20 } from '@noble/ciphers/salsa.js';
import { decrypt as decryptTwofishBlock, makeSession } from 'twofish-ts';
import { concat, type Bytes } from '@/lib/crypto/bytes';
import { sha256 } from '@/lib/crypto/hash';
import { damaged, unsupported } from './errors';
import { sha512 } from './keys';

const CHACHA20 = 'd6038a2b8b6f4cb5a524339a31dbb59a';
export const AES = '31c1f2e6bf714350be5805216afc5aff';
const TWOFISH = 'ad68f29f576f4bb9a36ad47af965346c';

export const STREAM_ID = { none: 0, salsa20: 2, chacha20: 3 } as const;
const SALSA20_NONCE = Uint8Array.of(0xe8, 0x30, 0x09, 0x4b, 0x97, 0x20, 0x5d, 0x2a);
const KEYSTREAM_BYTES = 16 * 1024;

export interface Cipher {
  ivBytes: number;
  /** Whole blocks from the start, with no look at padding. */
  decryptStart(key: Bytes, iv: Bytes, data: Bytes): Uint8Array;
  decrypt(key: Bytes, iv: Bytes, data: Bytes): Promise<Uint8Array>;
}

const badEnd = () => damaged('its end is missing or altered');

const CIPHERS: Record<string, Cipher> = {
  [AES]: {
    ivBytes: 16,
    decryptStart: (key, iv, data) => cbc(key, iv, { disablePadding: true }).decrypt(data),
    async decrypt(key, iv, data) {
      const aes = await crypto.subtle.importKey('raw', key, 'AES-CBC', false, ['decrypt']);
      const plain = await crypto.subtle.decrypt({ name: 'AES-CBC', iv }, aes, data).catch(() => undefined);
      if (!plain) throw badEnd();
      return new Uint8Array(plain);
    },
  },
  [CHACHA20]: {
    ivBytes: 12,
    decryptStart: (key, iv, data) => chacha20(key, iv, data),
    decrypt: async (key, iv, data) => chacha20(key, iv, data),
  },
  [TWOFISH]: {
    ivBytes: 16,
    decryptStart: decryptTwofish,
    async decrypt(key, iv, data) {
      if (data.length % 16 !== 0) throw badEnd();
      const plain = decryptTwofish(key, iv, data);
      const padding = plain.at(-1) ?? 0;
      if (padding < 1 || padding > 16 || plain.subarray(-padding).some((byte) => byte !== padding)) throw badEnd();
      return plain.subarray(0, -padding);
    },
  },
};

export function cipherOf(id: string): Cipher {
  const cipher = CIPHERS[id];
  if (!cipher) throw unsupported('an unknown cipher', 'save a copy with AES-256');
  return cipher;
}

/** AES-CBC over data that comes in parts. WebCrypto pads every call, so all but the last padding is cut off. */
export async function aesEncryptor(
  key: Bytes,
  iv: Bytes,
): Promise<(parts: Uint8Array[], isLast: boolean) => Promise<Bytes>> {
  const aes = await crypto.subtle.importKey('raw', key, 'AES-CBC', false, ['encrypt']);
  let rest = new Uint8Array();
  return async (parts, isLast) => {
    const plain = concat([rest, ...parts]);
    const length = isLast ? plain.length : plain.length - (plain.length % 16);
    const sealed = new Uint8Array(await crypto.subtle.encrypt({ name: 'AES-CBC', iv }, aes, plain.subarray(0, length)));
    if (isLast) return sealed;
    rest = plain.slice(length);
    if (length > 0) iv = sealed.slice(length - 16, length);
    return sealed.subarray(0, length);
  };
}

/** In CBC mode; the library has the block function alone. */
function decryptTwofish(key: Bytes, iv: Bytes, data: Bytes): Uint8Array {
  const session = makeSession(key);
  const plain = new Uint8Array(data.length);
  for (let at = 0; at < data.length; at += 16) decryptTwofishBlock(data, at, plain, at, session);
  return plain.map((byte, at) => byte ^ ((at < 16 ? iv[at] : data[at - 16]) as number));
}

/** Seals or opens the next bytes of one long stream. */
export type Keystream = (data: Uint8Array) => Uint8Array;

/** The stream that masks protected values, in the order of the document. */
export async function innerStream(id: number, key: Bytes): Promise<Keystream> {
  if (id === STREAM_ID.none) return (data) => data;
  if (id === STREAM_ID.salsa20) return keystream(salsa20, await sha256(key), SALSA20_NONCE);
  if (id !== STREAM_ID.chacha20) throw unsupported('an outdated protection of passwords', 'save a copy as KDBX 4');
  const hash = await sha512(key);
  return keystream(chacha20, hash.slice(0, 32), hash.slice(32, 44));
}

function keystream(cipher: typeof chacha20, key: Bytes, nonce: Bytes): Keystream {
  const zeros = new Uint8Array(KEYSTREAM_BYTES);
  let pad: Uint8Array = zeros;
  let position = 0;
  return (data) => {
    const result = new Uint8Array(data.length);
    for (let at = 0; at < data.length; at++, position++) {
      const place = position % KEYSTREAM_BYTES;
      if (place === 0) pad = cipher(key, nonce, zeros, undefined, position / 64);
      result[at] = (data[at] as number) ^ (pad[place] as number);
    }
    return result;
  };
}
