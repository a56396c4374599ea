import type { Bytes } from '@/lib/crypto/bytes';
import { toHex } from '@/lib/crypto/encoding';
import { ByteReader, readNumber } from './binary';
import { cipherOf, type Cipher } from './ciphers';
import { damaged, unsupported } from './errors';
import { AES_KDF, kdfOf, type Kdf } from './kdf';

export const FIELD = {
  end: 0,
  cipher: 2,
  compression: 3,
  masterSeed: 4,
  transformSeed: 5,
  transformRounds: 6,
  iv: 7,
  streamKey: 8,
  streamStart: 9,
  streamId: 10,
  kdf: 11,
} as const;
export const INNER_FIELD = { end: 0, streamId: 1, streamKey: 2, binary: 3 } as const;

const MAX_FIELDS = 1000;

export interface Header {
  version: 3 | 4;
  /** All of it, as the file's hashes cover it. */
  bytes: Bytes;
  fields: Map<number, Bytes>;
}

export interface Settings {
  cipher: Cipher;
  iv: Bytes;
  masterSeed: Bytes;
  compressed: boolean;
  kdf: Kdf;
}

export function readHeader(file: Uint8Array): Header {
  const reader = new ByteReader([file]);
  reader.take(10);
  const major = reader.number(2);
  if (major < 2 || major > 4) throw unsupported(`format version ${major}`, 'save a copy as KDBX 4');
  const version = major === 4 ? 4 : 3;

  const fields = new Map<number, Bytes>();
  for (let count = 0; !fields.has(FIELD.end); count++) {
    if (count > MAX_FIELDS) throw damaged('its header has no end');
    fields.set(reader.number(1), reader.take(reader.number(version === 4 ? 4 : 2)));
  }
  return { version, bytes: file.subarray(0, reader.position) as Bytes, fields };
}

export function headerField({ fields }: Header, name: keyof typeof FIELD, length?: number): Bytes {
  const value = fields.get(FIELD[name]);
  if (!value || (length !== undefined && value.length !== length)) throw damaged('its header is incomplete');
  return value;
}

/** Refuses a key derivation that costs too much. */
export function settingsOf(header: Header): Settings {
  const cipher = cipherOf(toHex(headerField(header, 'cipher', 16)));
  const compression = readNumber(headerField(header, 'compression', 4));
  if (compression > 1) throw unsupported('an unknown compression', 'save a copy with GZip');
  return {
    cipher,
    iv: headerField(header, 'iv', cipher.ivBytes),
    masterSeed: headerField(header, 'masterSeed', 32),
    compressed: compression === 1,
    kdf: header.version === 4 ? dictionaryKdf(headerField(header, 'kdf')) : fixedKdf(header),
  };
}

function fixedKdf(header: Header): Kdf {
  const parameters = new Map([
    ['S', headerField(header, 'transformSeed')],
    ['R', headerField(header, 'transformRounds')],
  ]);
  return kdfOf(AES_KDF, parameters);
}

function dictionaryKdf(dictionary: Bytes): Kdf {
  const reader = new ByteReader([dictionary]);
  if (reader.number(2) >> 8 > 1) throw unsupported('newer key-derivation settings', 'save a copy as KDBX 4');
  const parameters = new Map<string, Bytes>();
  for (let count = 0; reader.number(1) !== 0; count++) {
    if (count > MAX_FIELDS) throw damaged('its key-derivation settings have no end');
    const name = new TextDecoder().decode(reader.take(reader.number(4)));
    parameters.set(name, reader.take(reader.number(4)));
  }
  return kdfOf(toHex(parameters.get('$UUID')?.subarray(0, 17) ?? new Uint8Array()), parameters);
}
