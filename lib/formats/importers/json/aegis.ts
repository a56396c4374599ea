import { hex } from '@scure/base';
import { concat, utf8, type Bytes } from '@/lib/crypto/bytes';
import { isObject, type JsonObject } from '@/lib/items/plain-data';
import { StrongroomError } from '@/lib/protocol/errors';
import type { Importer } from '../../importer';
import type { ImportFile } from '../../input/file';
import { isSet, listOf, objectOf, objectsOf, textOf } from '../../input/json';
import { checkCost } from '../../limits';
import { bytesOf } from './base64';
import { Draft } from './draft';
import { addEntries } from './entries';
import { addFolderTree, pathOf } from './folder-tree';
import { otpLink } from './otp-link';
import { damaged, parseOpened, passwordOf, settingOf, wrongPassword } from './sealed-file';

const PASSWORD_SLOT = 1;
/** A vault has one password slot, and a second if its backups have their own password. */
const MOST_SLOTS = 4;
const HANDLED = [
  'type',
  'uuid',
  'name',
  'issuer',
  'note',
  'favorite',
  'info',
  'group',
  'groups',
  'icon',
  'icon_mime',
  'icon_hash',
];

export const aegisJson: Importer = {
  format: 'aegis-json',
  formatName: 'Aegis JSON',

  recognises: ({ json }) =>
    isObject(json) &&
    isObject(json.header) &&
    (typeof json.db === 'string' || Array.isArray(objectOf(json.db).entries)),

  async read(file, collector) {
    const { header, db } = objectOf(file.json);
    const vault = isObject(db) ? db : await openVault(objectOf(header), db, file);
    const groups = addFolderTree(
      collector,
      objectsOf(vault.groups).map(({ uuid, name }) => ({ id: uuid, parent: undefined, name })),
    );
    addEntries(collector, vault.entries, (source) => {
      const draft = readEntry(source);
      draft.place([pathOf([source.group]), ...listOf(source.groups).map((id) => groups.get(id))]);
      return draft;
    });
  },
};

function readEntry(source: JsonObject): Draft {
  const { type, name, issuer } = source;
  const draft = new Draft('login', textOf(issuer) || name, source.note);
  const { secret, algo, digits, period, counter, pin, ...unknown } = objectOf(source.info);
  draft.put('username', name);
  draft.put(
    'totp',
    otpLink(textOf(type) || 'totp', name, { secret, issuer, algorithm: algo, digits, period, counter }),
  );
  draft.keep('PIN', pin);
  draft.keepRest(unknown, []);
  draft.keepRest(source, HANDLED);
  draft.pinned = isSet(source.favorite);
  return draft;
}

/** scrypt gives the key of a slot, which holds the vault's key. Both are sealed with AES-256-GCM. */
async function openVault(header: JsonObject, db: unknown, file: ImportFile): Promise<JsonObject> {
  const slots = objectsOf(header.slots).filter(({ type }) => type === PASSWORD_SLOT);
  if (slots.length === 0)
    throw new StrongroomError('unreadable_file', 'No password opens this Aegis vault. Export it again.');
  if (slots.length > MOST_SLOTS) damaged('list of keys');
  const attempts = slots.map((slot) => ({ slot, settings: scryptSettings(slot) }));
  const content = bytesOf(db) ?? damaged('content');
  const password = utf8(passwordOf(file, 'Aegis'));

  const { scrypt } = await import('./costly-hashes');
  for (const { slot, settings } of attempts) {
    const slotKey = await scrypt({ ...settings, password, hashLength: 32, outputType: 'binary' });
    const key = await open(new Uint8Array(slotKey), fromHex(slot.key), slot.key_params);
    if (!key) continue;
    if (key.byteLength !== 32) damaged('key');
    return parseOpened((await open(key, content, header.params)) ?? damaged('content'));
  }
  return wrongPassword('Aegis');
}

function scryptSettings(slot: JsonObject) {
  const [costFactor, blockSize, parallelism] = [settingOf(slot.n), settingOf(slot.r), settingOf(slot.p)];
  // The lanes run one after another, so each counts as if it had its own memory.
  checkCost('scryptMemory', Math.ceil((128 * costFactor * blockSize * parallelism) / 2 ** 20));
  if (costFactor < 2 || (costFactor & (costFactor - 1)) !== 0) damaged('key-derivation setting');
  return { costFactor, blockSize, parallelism, salt: fromHex(slot.salt) };
}

async function open(key: BufferSource, ciphertext: Bytes, parameters: unknown): Promise<ArrayBuffer | undefined> {
  const [iv, tag] = [fromHex(objectOf(parameters).nonce), fromHex(objectOf(parameters).tag)];
  if (iv.length !== 12 || tag.length !== 16) damaged('header');
  const cipherKey = await crypto.subtle.importKey('raw', key, 'AES-GCM', false, ['decrypt']);
  return crypto.subtle.decrypt({ name: 'AES-GCM', iv }, cipherKey, concat([ciphertext, tag])).catch(() => undefined);
}

function fromHex(value: unknown): Bytes {
  const text = textOf(value);
  return /^(?:[\da-f]{2}){1,64}$/i.test(text) ? new Uint8Array(hex.decode(text)) : damaged('header');
}
