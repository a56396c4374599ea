import { concat, utf8, type Bytes } from '@/lib/crypto/bytes';
import { isObject, type JsonObject } from '@/lib/items/plain-data';
import { StrongroomError } from '@/lib/protocol/errors';
import type { Importer } from '../../importer';
import { objectOf, textOf } from '../../input/json';
import { checkCost } from '../../limits';
import { bytesOf } from './base64';
import { readBitwardenExport } from './bitwarden-json';
import { damaged, parseOpened, passwordOf, settingOf, wrongPassword } from './sealed-file';

type Derive = (password: Bytes, salt: Bytes) => Promise<Bytes>;

/** AES-256-CBC, then HMAC-SHA-256 over the IV and the ciphertext. */
interface Sealed {
  iv: Bytes;
  ciphertext: Bytes;
  mac: Bytes;
}

export const bitwardenEncrypted: Importer = {
  format: 'bitwarden-encrypted-json',
  formatName: 'Bitwarden password-protected JSON',

  recognises: ({ json }) =>
    isObject(json) && json.encrypted === true && ('encKeyValidation_DO_NOT_EDIT' in json || Array.isArray(json.items)),

  async read(file, collector) {
    const root = objectOf(file.json);
    if (root.passwordProtected !== true)
      throw new StrongroomError(
        'unreadable_file',
        'This Bitwarden export is account-restricted: only the Bitwarden account that made it can open it. ' +
          'Export again with the export type “Password protected”, or with the file format “.json”.',
      );
    const derive = derivationOf(root);
    const check = parseSealed(root.encKeyValidation_DO_NOT_EDIT);
    const data = parseSealed(root.data);
    // The salt is used as the text that it is, although it looks like base64.
    const salt = utf8(textOf(root.salt) || damaged('salt'));
    const key = await derive(utf8(passwordOf(file, 'Bitwarden')), salt);

    const plain = await open(key, data);
    if (!plain) return (await open(key, check)) ? damaged('content') : wrongPassword('Bitwarden');
    const opened = parseOpened(plain);
    if (!Array.isArray(opened.items)) damaged('content');
    readBitwardenExport(opened, collector);
  },
};

function unsupported(what: string): never {
  throw new StrongroomError(
    'unreadable_file',
    `This Bitwarden export uses an unsupported method of ${what}. Export again with the file format “.json”.`,
  );
}

/** Checks the settings at once, so that nobody types a password for a file that will be refused. */
function derivationOf(root: JsonObject): Derive {
  const type = textOf(root.kdfType);
  if (type !== '0' && type !== '1') unsupported('key derivation');
  const iterations = settingOf(root.kdfIterations);
  if (type === '0') {
    checkCost('pbkdf2Rounds', iterations);
    return async (password, salt) => {
      const key = await crypto.subtle.importKey('raw', password, 'PBKDF2', false, ['deriveBits']);
      return new Uint8Array(
        await crypto.subtle.deriveBits({ name: 'PBKDF2', hash: 'SHA-256', salt, iterations }, key, 256),
      );
    };
  }

  const mebibytes = settingOf(root.kdfMemory);
  const parallelism = settingOf(root.kdfParallelism);
  checkCost('argon2Memory', mebibytes);
  checkCost('argon2Work', mebibytes * iterations);
  checkCost('argon2Lanes', parallelism);
  return async (password, salt) => {
    const { argon2id } = await import('./costly-hashes');
    const hashedSalt = new Uint8Array(await crypto.subtle.digest('SHA-256', salt));
    const settings = { iterations, parallelism, memorySize: mebibytes * 1024, hashLength: 32 };
    return new Uint8Array(await argon2id({ ...settings, password, salt: hashedSalt, outputType: 'binary' }));
  };
}

function parseSealed(value: unknown): Sealed {
  const text = textOf(value);
  if (!text.startsWith('2.')) return /^\d+\./.test(text) ? unsupported('encryption') : damaged('content');
  const [iv, ciphertext, mac] = text.slice(2).split('|', 3).map(bytesOf);
  return iv?.length === 16 && ciphertext && mac?.length === 32 ? { iv, ciphertext, mac } : damaged('content');
}

/** Undefined if the MAC is not this key's. */
async function open(key: Bytes, { iv, ciphertext, mac }: Sealed): Promise<ArrayBuffer | undefined> {
  const macKey = await hmacKey(await expand(key, 'mac'));
  if (!(await crypto.subtle.verify('HMAC', macKey, mac, concat([iv, ciphertext])))) return undefined;
  const cipherKey = await crypto.subtle.importKey('raw', await expand(key, 'enc'), 'AES-CBC', false, ['decrypt']);
  return crypto.subtle.decrypt({ name: 'AES-CBC', iv }, cipherKey, ciphertext).catch(() => damaged('content'));
}

/** The first block of HKDF-Expand. Web Crypto's HKDF can't leave out the extract step, as Bitwarden does. */
async function expand(key: Bytes, info: string): Promise<ArrayBuffer> {
  return crypto.subtle.sign('HMAC', await hmacKey(key), concat([utf8(info), Uint8Array.of(1)]));
}

function hmacKey(key: BufferSource): Promise<CryptoKey> {
  return crypto.subtle.importKey('raw', key, { name: 'HMAC', hash: 'SHA-256' }, false, ['sign', 'verify']);
}
