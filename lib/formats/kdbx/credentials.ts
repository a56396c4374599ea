import { concat, equalBytes, utf8, type Bytes } from '@/lib/crypto/bytes';
import { sha256 } from '@/lib/crypto/hash';
import { hasCode, StrongroomError } from '@/lib/protocol/errors';
import { child, childText, readXml, rootName, type XmlElement } from '../input/xml';
import type { ImportOptions } from '../types';
import { readBase64, readHex } from './binary';

const MAX_XML_KEY_FILE = 1024 * 1024;

export async function deriveCompositeKey(password: string | undefined, fileKey?: Bytes): Promise<Bytes> {
  const parts = password === undefined ? [] : [await sha256(utf8(password))];
  return sha256(concat(fileKey ? [...parts, fileKey] : parts));
}

/**
 * The composite keys that the user may mean, the likeliest first. KeePass tells an empty password from none, and
 * takes accents as the keyboard sent them, composed or not.
 */
export async function candidateKeys({ password, keyFile }: ImportOptions): Promise<Bytes[]> {
  const fileKey = keyFile && (await readKeyFile(keyFile as Bytes));
  const passwords = password ? [password, password.normalize('NFC'), password.normalize('NFD')] : [undefined, ''];
  return Promise.all([...new Set(passwords)].map((one) => deriveCompositeKey(one, fileKey)));
}

async function readKeyFile(bytes: Bytes): Promise<Bytes> {
  if (bytes.length === 32) return bytes;
  const text = bytes.length <= MAX_XML_KEY_FILE ? textOf(bytes) : '';
  const hex = bytes.length === 64 ? readHex(text) : undefined;
  if (hex?.length === 32) return hex;

  const root = keyFileXml(text);
  const data = child(child(root, 'Key'), 'Data');
  if (!data) return sha256(bytes);
  const version = childText(child(root, 'Meta'), 'Version').trim();
  if (!/^[12](\.|$)/.test(version))
    throw new StrongroomError('unreadable_file', 'The key file is of a version other than 1.0 and 2.0.');

  const key = version.startsWith('1') ? readBase64(data.text) : readHex(data.text);
  if (!key?.length || !(await matchesHash(key, data.attributes.Hash)))
    throw new StrongroomError('unreadable_file', 'The key file is damaged: its key fails its check. Try another copy.');
  return key;
}

async function matchesHash(key: Bytes, hash: string | undefined): Promise<boolean> {
  return !hash || equalBytes(readHex(hash) ?? new Uint8Array(), (await sha256(key)).subarray(0, 4));
}

function textOf(bytes: Bytes): string {
  return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
}

/** Any file can be a key file, so XML that can't be read is no fault. */
function keyFileXml(text: string): XmlElement | undefined {
  try {
    return rootName(text) === 'KeyFile' ? readXml(text) : undefined;
  } catch (error) {
    if (hasCode(error, 'unreadable_file', 'too_large')) return undefined;
    throw error;
  }
}
