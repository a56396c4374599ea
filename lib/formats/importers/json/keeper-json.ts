import type { ItemType, Passkey } from '@/lib/items/item';
import { isObject, own, type JsonObject } from '@/lib/items/plain-data';
import type { Importer } from '../../importer';
import { isSet, listOf, membersOf, objectOf, objectsOf, textOf, timeOf } from '../../input/json';
import { base64UrlOf, bytesOf, toBase64Url } from './base64';
import { Draft, inSection, labelOf } from './draft';
import { addEntries } from './entries';
import { pathOf } from './folder-tree';
import { p256ToPkcs8 } from './pkcs8';

/** Any other type is a login if it has a login's values, and else a secure note. */
const TYPES: Record<string, ItemType> = {
  login: 'login',
  bankCard: 'card',
  sshKeys: 'ssh-key',
  serverCredentials: 'server',
  databaseCredentials: 'server',
  wifiCredentials: 'server',
  ...Object.fromEntries(
    ['contact', 'address', 'passport', 'driverLicense', 'ssnCard'].map((type) => [type, 'identity']),
  ),
};

/** By a field's type or built-in label: our key for its value, or for each of its parts. */
const PLACES: Partial<Record<ItemType, Record<string, string | Record<string, string>>>> = {
  login: { email: 'email' },
  card: {
    cardholderName: 'cardholder',
    pinCode: 'pin',
    paymentCard: { cardNumber: 'number', cardSecurityCode: 'code' },
  },
  'ssh-key': { passphrase: 'passphrase', keyPair: { privateKey: 'privateKey', publicKey: 'publicKey' } },
  server: { host: { hostName: 'machine' } },
  identity: {
    ...{ company: 'company', email: 'email', birthDate: 'birthDate' },
    ...{ passportNumber: 'passport', dlNumber: 'licence', identityNumber: 'nationalId' },
    phone: { number: 'phone' },
    name: { first: 'firstName', middle: 'middleName', last: 'lastName' },
    address: {
      street1: 'address1',
      street2: 'address2',
      city: 'city',
      state: 'region',
      zip: 'postalCode',
      country: 'country',
    },
  },
};

const DATE_TYPES = ['date', 'birthDate', 'expirationDate'];
const OPEN_TYPES = ['text', 'multiline', 'email', 'phone', 'name', 'address', 'host', 'checkbox', ...DATE_TYPES];
const HANDLED = [
  ...['title', 'login', 'password', 'login_url', 'notes', 'custom_fields', 'folders', 'references', 'attachments'],
  ...['uid', '$type', 'schema', 'last_modified', 'favorite'],
];

export const keeperJson: Importer = {
  format: 'keeper-json',
  formatName: 'Keeper JSON',

  recognises: ({ json }) =>
    isObject(json) &&
    Array.isArray(json.records) &&
    ('shared_folders' in json ||
      objectsOf(json.records).some(
        (record) =>
          'title' in record && ['login', 'login_url', 'custom_fields', '$type', 'folders'].some((key) => key in record),
      )),

  read(file, collector) {
    const root = objectOf(file.json);
    const shared = objectsOf(root.shared_folders);
    for (const { path } of shared) collector.addFolder(splitPath(path));
    if (shared.length > 0) collector.warn('Keeper’s shared folders become ordinary folders, shared with nobody.');
    const titles = new Map(objectsOf(root.records).map(({ uid, title }) => [uid, textOf(title).slice(0, 200)]));
    addEntries(collector, root.records, (source) => {
      const draft = readRecord(source);
      for (const [, ids] of membersOf(source.references))
        for (const id of listOf(ids)) draft.keep('Related item', titles.get(id), false);
      return draft;
    });
  },
};

/** A backslash separates folders, and two stand for one in a name. */
function splitPath(path: unknown): string[] {
  return pathOf(textOf(path).split(/(?<!\\)\\(?!\\)/)).map((name) => name.replaceAll('\\\\', '\\'));
}

function readRecord(source: JsonObject): Draft {
  const isLogin = !source.$type || [source.login, source.password, source.login_url].some(Boolean);
  const type = own(TYPES, textOf(source.$type)) ?? (isLogin ? 'login' : 'note');
  const draft = new Draft(type, source.title, source.notes);
  draft.put('username', source.login);
  draft.put(type === 'ssh-key' ? 'passphrase' : 'password', source.password);
  draft.addUrl(source.login_url);
  for (const [name, values] of Object.entries(objectOf(source.custom_fields)))
    for (const value of listOf(values)) addField(draft, name, value);
  if (!isObject(source.custom_fields)) draft.keep('Custom fields', source.custom_fields);
  draft.keepRest(source, HANDLED);
  draft.setDates(undefined, source.last_modified);
  draft.pinned = isSet(source.favorite);
  draft.place(
    objectsOf(source.folders).map((place) => [...splitPath(place.shared_folder), ...splitPath(place.folder)]),
  );
  for (const { name } of objectsOf(source.attachments)) draft.attach(textOf(name), undefined);
  return draft;
}

/** A typed field is named `$type`, `$type:label` or `$type:label:number`; an older one has only its label. */
function addField(draft: Draft, name: string, value: unknown): void {
  const typed = /^\$([A-Za-z]+)(?::(.*))?$/s.exec(name);
  const type = typed?.[1] ?? '';
  const given = typed ? (typed[2] ?? '').replace(/:\d+$/, '') : name;
  const label = typed && /^[a-z]+(?:[A-Z][a-z]+)+$/.test(given) ? labelOf(given) : given || labelOf(type);

  if (type === 'oneTimeCode' || type === 'otp' || name === 'TFC:Keeper')
    return draft.put('totp', value, typed ? given : '');
  if (type === 'passkey') return draft.addPasskey(readPasskey(objectOf(value)), value);
  if (type === 'note' && !given && !draft.item.notes) return draft.addNotes(value);
  if (type === 'url' && !given) return draft.addUrl(value);

  const places = typed ? PLACES[draft.item.type] : undefined;
  const place = own(places, given) ?? own(places, type);
  const hidden = !OPEN_TYPES.includes(type);
  if (!isObject(value)) {
    const isDate = DATE_TYPES.includes(type) && typeof value === 'number' && Math.abs(value) < 1e14;
    const text = isDate ? new Date(value).toISOString().replace(/T.*/, '') : value;
    return typeof place === 'string' ? draft.put(place, text, label) : draft.keep(label, text, hidden);
  }
  for (const [part, content] of membersOf(value)) {
    const key = typeof place === 'object' ? own(place, part) : undefined;
    const partLabel = inSection(label, labelOf(part));
    if (key) draft.put(key, content, partLabel);
    else if (part === 'cardExpirationDate') draft.putExpiry(content);
    else draft.keep(partLabel, content, hidden);
  }
}

function readPasskey(source: JsonObject): Passkey | undefined {
  const { crv, d, x, y } = objectOf(source.privateKey);
  const key = crv === 'P-256' ? p256ToPkcs8(bytesOf(d), bytesOf(x), bytesOf(y)) : undefined;
  const [id, userHandle] = [source.credentialId, source.userId].map(base64UrlOf);
  const site = textOf(source.relyingParty);
  const counter = Number(textOf(source.signCount));
  const createdAt = timeOf(source.createdDate);
  if (!key || !id || !site || userHandle === undefined) return undefined;
  return {
    id,
    site,
    userHandle,
    username: textOf(source.username),
    key: toBase64Url(key),
    ...(Number.isSafeInteger(counter) && counter > 0 && { counter }),
    ...(createdAt !== undefined && { createdAt }),
  };
}
