import { emptyItem, newField } from '@/lib/items/create';
import type { Item, ItemType } from '@/lib/items/item';
import { isObject, own, type JsonObject } from '@/lib/items/plain-data';
import { listOf, textOf } from '../../input/json';

interface BitwardenType {
  type: ItemType;
  /** The member of an item that holds this type's values. */
  section: string;
  /** Bitwarden's keys in that member, and ours. */
  keys: Record<string, string>;
}

const sameKeys = (...keys: string[]) => Object.fromEntries(keys.map((key) => [key, key]));

const NOTE: BitwardenType = { type: 'note', section: 'secureNote', keys: {} };
const TYPES: Record<string, BitwardenType> = {
  1: { type: 'login', section: 'login', keys: sameKeys('username', 'password', 'totp') },
  2: NOTE,
  3: {
    type: 'card',
    section: 'card',
    keys: {
      ...sameKeys('brand', 'number', 'code'),
      cardholderName: 'cardholder',
      expMonth: 'expiryMonth',
      expYear: 'expiryYear',
    },
  },
  4: {
    type: 'identity',
    section: 'identity',
    keys: {
      ...sameKeys('firstName', 'middleName', 'lastName', 'company', 'email', 'phone', 'username'),
      ...sameKeys('address1', 'address2', 'address3', 'city', 'postalCode', 'country'),
      title: 'honorific',
      state: 'region',
      ssn: 'nationalId',
      passportNumber: 'passport',
      licenseNumber: 'licence',
    },
  },
  5: {
    type: 'ssh-key',
    section: 'sshKey',
    keys: { ...sameKeys('privateKey', 'publicKey'), keyFingerprint: 'fingerprint' },
  },
};

/** Read by name, or of no meaning outside Bitwarden. Any other member becomes hidden fields. */
const HANDLED = new Set([
  ...['type', 'name', 'notes', 'fields', 'passwordHistory', 'reprompt', 'favorite', 'folderId', 'collectionIds'],
  ...['creationDate', 'revisionDate', 'deletedDate', 'archivedDate'],
  ...['id', 'organizationId', 'key', 'object', 'attachments'],
]);

const MATCH_RULES = ['Base domain', 'Host', 'Starts with', 'Exact', 'Regular expression', 'Never'];
const LINKED_VALUES: Record<string, string> = { 100: 'the username', 101: 'the password' };
const FIELD_TYPES = { text: '0', boolean: '2', linked: '3' };

export function isKnownType(source: JsonObject): boolean {
  return own(TYPES, textOf(source.type)) !== undefined;
}

/** Converts one of an export's items. Whatever has no place of its own becomes a custom field. */
export function readBitwardenItem(source: JsonObject, now: number): Item {
  const { type, section, keys } = own(TYPES, textOf(source.type)) ?? NOTE;
  const item = emptyItem(type, now);
  item.title = textOf(source.name);
  item.notes = textOf(source.notes);
  item.createdAt = timeOf(source.creationDate) ?? timeOf(source.revisionDate) ?? now;
  item.updatedAt = timeOf(source.revisionDate) ?? item.createdAt;
  // Its days in the trash start again, or an old deletion would be purged on arrival.
  if (source.deletedDate) item.trashedAt = now;
  if (source.archivedDate) item.tags.push('Archived');

  for (const field of listOf(source.fields)) addCustomField(item, field);
  // In key order, so that the same export gives the same fields however its JSON was rewritten.
  for (const [member, content] of sortedEntries(source)) {
    if (HANDLED.has(member)) continue;
    if (!isObject(content)) keep(item, labelOf(member), content, true);
    else
      for (const [key, value] of sortedEntries(content)) {
        const ourKey = member === section ? own(keys, key) : undefined;
        if (ourKey) item.values[ourKey] = textOf(value);
        else addExtra(item, `${member}.${key}`, key, value);
      }
  }
  for (const entry of listOf(source.passwordHistory)) {
    const { password, lastUsedDate } = isObject(entry) ? entry : { password: entry, lastUsedDate: null };
    const until = textOf(lastUsedDate).slice(0, 'YYYY-MM-DD'.length);
    keep(item, until ? `Previous password (until ${until})` : 'Previous password', password, true);
  }
  if (textOf(source.reprompt) === '1') keep(item, 'Bitwarden asked for the master password', 'Yes', false);
  return item;
}

function addCustomField(item: Item, field: unknown): void {
  if (!isObject(field)) return keep(item, 'Custom field', field, true);
  const type = textOf(field.type ?? FIELD_TYPES.text);
  const link = textOf(field.linkedId);
  const linked =
    type === FIELD_TYPES.linked ? `Linked to ${own(LINKED_VALUES, link) ?? `Bitwarden field ${link}`}` : '';
  const hidden = !Object.values(FIELD_TYPES).includes(type);
  item.fields.push(newField(textOf(field.name), textOf(field.value) || linked, hidden));
}

function addExtra(item: Item, path: string, key: string, value: unknown): void {
  switch (path) {
    case 'secureNote.type':
      return;
    case 'login.uris':
      return listOf(value).forEach((uri) => addUri(item, uri));
    case 'login.fido2Credentials':
      return listOf(value).forEach((passkey) => addPasskey(item, passkey));
    case 'login.passwordRevisionDate':
      return keep(item, 'Password changed', value, false);
    default:
      return keep(item, labelOf(key), value, true);
  }
}

function addUri(item: Item, entry: unknown): void {
  const url = textOf(isObject(entry) ? entry.uri : entry);
  const match = isObject(entry) ? textOf(entry.match) : '';
  item.urls.push({ url });
  if (url && match) keep(item, `Match rule for ${url}`, MATCH_RULES[Number(match)] ?? match, false);
}

/** Kept whole, as JSON, so that it can be turned into a passkey again. */
function addPasskey(item: Item, passkey: unknown): void {
  if (!isObject(passkey)) return keep(item, 'Passkey', passkey, true);
  const site = textOf(passkey.rpId);
  keep(item, site ? `Passkey for ${site}` : 'Passkey', Object.fromEntries(sortedEntries(passkey)), true);
}

function keep(item: Item, name: string, value: unknown, hidden: boolean): void {
  const text = Array.isArray(value) && value.length === 0 ? '' : textOf(value);
  if (text !== '') item.fields.push(newField(name, text, hidden));
}

function sortedEntries(object: JsonObject): [string, unknown][] {
  return Object.entries(object).sort(([a], [b]) => (a < b ? -1 : 1));
}

/** `routingNumber` becomes "Routing number". */
function labelOf(key: string): string {
  const words = key.replace(/([a-z\d])([A-Z])/g, '$1 $2').toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

function timeOf(value: unknown): number | undefined {
  const time = typeof value === 'string' && /^\d{4}-\d\d-\d\d/.test(value) ? Date.parse(value) : NaN;
  return time > 0 ? time : undefined;
}
