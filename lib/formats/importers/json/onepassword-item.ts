import type { ItemType } from '@/lib/items/item';
import { isObject, own, type JsonObject } from '@/lib/items/plain-data';
import { listOf, objectOf, objectsOf, textOf } from '../../input/json';
import type { AttachedFile } from './attached-files';
import { Draft, inSection, labelOf } from './draft';

interface Category {
  type: ItemType;
  /** The ids of the category's own fields, and our keys. */
  keys: Record<string, string>;
}

const NOTE: Category = { type: 'note', keys: {} };
const LOGIN: Category = { type: 'login', keys: { username: 'username', password: 'password' } };
const server = (machine: string, username: string, password: string): Category => ({
  type: 'server',
  keys: { [machine]: 'machine', [username]: 'username', [password]: 'password' },
});

/** By 1Password's number. Any other, such as a bank account or a membership, is a secure note with fields. */
const CATEGORIES: Record<string, Category> = {
  '001': LOGIN,
  '002': {
    type: 'card',
    keys: {
      cardholder: 'cardholder',
      type: 'brand',
      ccnum: 'number',
      cvv: 'code',
      pin: 'pin',
      expiry_mm: 'expiryMonth',
      expiry_yy: 'expiryYear',
    },
  },
  '004': {
    type: 'identity',
    keys: {
      ...{ firstname: 'firstName', initial: 'middleName', lastname: 'lastName', birthdate: 'birthDate' },
      ...{ company: 'company', defphone: 'phone', email: 'email', username: 'username' },
      ...{ street: 'address1', address1: 'address1', address2: 'address2' },
      ...{ city: 'city', state: 'region', zip: 'postalCode', country: 'country' },
    },
  },
  '005': LOGIN,
  '102': server('hostname', 'username', 'password'),
  '103': { type: 'identity', keys: { number: 'licence', birthdate: 'birthDate' } },
  '106': { type: 'identity', keys: { number: 'passport', birthdate: 'birthDate' } },
  '108': { type: 'identity', keys: { number: 'nationalId' } },
  '109': server('server', 'username', 'wireless_password'),
  '110': server('url', 'username', 'password'),
  '111': server('pop_server', 'pop_username', 'pop_password'),
  '112': { type: 'api-key', keys: { username: 'keyId', credential: 'key', expires: 'expires' } },
  '114': { type: 'ssh-key', keys: {} },
};

const BRANDS: Record<string, string> = {
  visa: 'Visa',
  mc: 'Mastercard',
  amex: 'American Express',
  discover: 'Discover',
};
const OPEN_KINDS = [
  'string',
  'email',
  'phone',
  'url',
  'URL',
  'menu',
  'gender',
  'date',
  'monthYear',
  'address',
  'creditCardType',
  'cctype',
];
const HANDLED = [
  'notesPlain',
  'loginFields',
  'fields',
  'sections',
  'passwordHistory',
  'documentAttributes',
  'URLs',
  'htmlForm',
];
/** How the browser extension found the form again. */
const FORM_MEMBERS = ['htmlAction', 'htmlID', 'htmlMethod', 'htmlName'];
/** Buttons and submit controls of a saved web form. */
const FORM_CONTROLS = ['B', 'I'];

interface SectionField {
  id: string;
  title: string;
  kind: string;
  value: unknown;
}

export type FindFile = (documentId: string) => AttachedFile | undefined;

/** Converts the part of an item that 1PUX calls `details` and 1PIF `secureContents`. */
export function readOnePasswordItem(category: string, title: unknown, details: JsonObject, findFile: FindFile): Draft {
  const { type, keys } = own(CATEGORIES, category) ?? NOTE;
  const draft = new Draft(type, title, details.notesPlain);
  const attach = (file: JsonObject) => draft.attach(textOf(file.fileName), findFile(textOf(file.documentId)));

  for (const field of [...objectsOf(details.loginFields), ...objectsOf(details.fields)]) addFormField(draft, field);
  const seen = new Map<string, string>();
  for (const section of objectsOf(details.sections))
    for (const field of objectsOf(section.fields).map(sectionFieldOf)) {
      seen.set(field.id, textOf(field.value));
      if (field.kind === 'file') attach(objectOf(field.value));
      else addSectionField(draft, keys, field, inSection(section.title, field.title) || labelOf(field.kind));
    }

  // 1PIF repeats the sections' values here, with dates and addresses in parts. Its oldest form has only these.
  const loose = Object.entries(details).filter(([key, value]) => {
    const whole = /^(.+)_(?:dd|mm|yy)$/.exec(key)?.[1];
    return seen.get(key) !== textOf(value) && !(whole && seen.get(whole));
  });
  draft.putAll(Object.fromEntries(loose), keys, [...HANDLED, ...FORM_MEMBERS]);

  for (const { value, time } of objectsOf(details.passwordHistory)) draft.addEarlierPassword(value, time);
  const changedAt = draft.item.passwordHistory?.reduce((latest, { until }) => Math.max(latest, until), 0);
  if (changedAt) draft.item.passwordChangedAt = changedAt;
  if (isObject(details.documentAttributes)) attach(details.documentAttributes);
  const { values } = draft.item;
  if (values.brand) values.brand = own(BRANDS, values.brand) ?? values.brand;
  return draft;
}

function addFormField(draft: Draft, { designation, name, id, value, fieldType, type }: JsonObject): void {
  const kind = textOf(fieldType ?? type);
  if (designation === 'username' || designation === 'password') draft.put(designation, value, textOf(name));
  else if (!FORM_CONTROLS.includes(kind))
    draft.keep(textOf(name) || textOf(id) || 'Form field', value, !['E', 'U', 'C', 'R', 'S'].includes(kind));
}

/** 1PUX wraps a value in an object whose one key is its kind; 1PIF has the keys `n`, `t`, `k` and `v`. */
function sectionFieldOf(field: JsonObject): SectionField {
  const members = Object.entries(objectOf(field.value));
  const [kind, value] = members.length === 1 && members[0] ? members[0] : [textOf(field.k), field.v ?? field.value];
  return { id: textOf(field.id ?? field.n), title: textOf(field.title ?? field.t), kind, value };
}

function addSectionField(draft: Draft, keys: Category['keys'], field: SectionField, label: string): void {
  const { id, title, kind, value } = field;
  const key = own(keys, id);
  if (kind === 'totp' || id.startsWith('TOTP_')) return draft.put('totp', value, label);
  if (kind === 'sshKey' && isObject(value)) return addSshKey(draft, value);
  if (kind === 'reference') return draft.keep('Related item', title || value, false);
  if (kind === 'ssoLogin' && isObject(value)) return draft.keep(label, value.provider, false);
  if (id === 'expiry' && draft.item.type === 'card') return draft.putExpiry(value);
  if (id === 'address' && draft.item.type === 'identity' && keys.street && isObject(value))
    return draft.putAll(value, keys);
  if (id === 'hostname' && draft.item.type === 'api-key') return draft.addUrl(value);
  if (key) draft.put(key, displayed(kind, value), label);
  else draft.keep(label, displayed(kind, value), !OPEN_KINDS.includes(kind));
}

function displayed(kind: string, value: unknown): unknown {
  if (kind === 'date' && typeof value === 'number' && Math.abs(value) < 1e11)
    return new Date(value * 1000).toISOString().replace(/T.*/, '');
  if (kind === 'monthYear') return textOf(value).replace(/^(\d{4})(\d\d)$/, '$1-$2');
  if (!isObject(value)) return value;
  if (kind === 'email') return value.email_address;
  if (kind !== 'address') return value;
  const { street, city, state, zip, country, ...others } = value;
  return listOf([street, city, state, zip, country, ...Object.values(others)])
    .map(textOf)
    .filter(Boolean)
    .join('\n');
}

/** The key comes twice: in OpenSSH's form, which `ssh` reads whatever its kind, and in PKCS #8. */
function addSshKey(draft: Draft, value: JsonObject): void {
  const { privateKey, publicKey, fingerprint } = objectOf(value.metadata);
  draft.put('privateKey', privateKey);
  draft.put('privateKey', value.privateKey, 'Private key (PKCS #8)');
  draft.put('publicKey', publicKey);
  draft.put('fingerprint', fingerprint);
}
