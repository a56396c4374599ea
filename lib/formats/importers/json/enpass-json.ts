import type { ItemType } from '@/lib/items/item';
import { own, type JsonObject } from '@/lib/items/plain-data';
import { valueSpecOf } from '@/lib/items/specs';
import type { Importer } from '../../importer';
import { isSet, listOf, objectOf, objectsOf, textOf, timeOf } from '../../input/json';
import { bytesOf } from './base64';
import { Draft, inSection } from './draft';
import { addEntries } from './entries';
import { addFolderTree } from './folder-tree';

const TYPES: Record<string, ItemType> = {
  login: 'login',
  password: 'login',
  creditcard: 'card',
  identity: 'identity',
  note: 'note',
};

/** By a field's type. */
const KEYS: Record<string, string> = {
  ...{ username: 'username', email: 'email', password: 'password', totp: 'totp', phone: 'phone' },
  ...{ ccName: 'cardholder', ccType: 'brand', ccNumber: 'number', ccCvc: 'code', ccPin: 'pin' },
};

/** An identity's fields are all plain text, and their labels are translated, so they go by number. */
const IDENTITY_KEYS: Record<string, string> = {
  ...{ 130: 'firstName', 131: 'middleName', 132: 'lastName', 134: 'birthDate', 137: 'company', 212: 'nationalId' },
  ...{ 143: 'address1', 144: 'city', 145: 'region', 146: 'country', 147: 'postalCode', 149: 'phone', 165: 'email' },
};

const SECRET_TYPES = ['password', 'pin', 'totp', 'ccNumber', 'ccCvc', 'ccPin', 'ccTxnpassword'];
const HANDLED = [
  ...['title', 'note', 'category', 'fields', 'folders', 'attachments', 'favorite', 'archived', 'trashed'],
  ...[
    'createdAt',
    'created_at',
    'updated_at',
    'uuid',
    'icon',
    'subtitle',
    'template_type',
    'auto_submit',
    'category_name',
  ],
];

export const enpassJson: Importer = {
  format: 'enpass-json',
  formatName: 'Enpass JSON',

  recognises: ({ json }) =>
    objectsOf(objectOf(json).items).some((item) => 'template_type' in item && 'category' in item),

  read(file, collector) {
    const root = objectOf(file.json);
    const nodes = objectsOf(root.folders).map(({ uuid, parent_uuid, title }) => ({
      id: uuid,
      parent: parent_uuid,
      name: title,
    }));
    const folders = addFolderTree(collector, nodes);
    addEntries(collector, root.items, (source) => {
      const draft = readItem(source);
      draft.place(listOf(source.folders).map((id) => folders.get(id)));
      return draft;
    });
  },
};

function readItem(source: JsonObject): Draft {
  const fields = objectsOf(source.fields).sort((a, b) => Number(textOf(a.order)) - Number(textOf(b.order)));
  const has = (type: string) =>
    fields.some((field) => field.type === type && textOf(field.value) !== '' && !isSet(field.deleted));
  const type = own(TYPES, textOf(source.category)) ?? (has('password') ? 'login' : 'note');
  const draft = new Draft(type, source.title, source.note);

  // Without a username, the email address is what signs in.
  const keys = type === 'login' && !has('username') ? { ...KEYS, email: 'username' } : KEYS;
  let section: unknown;
  for (const field of fields) {
    // The heading that ends every template says nothing about the fields that the user adds under it.
    if (field.type === 'section') section = /^additional details$/i.test(textOf(field.label)) ? '' : field.label;
    else addField(draft, field, inSection(section, field.label), keys);
  }

  for (const { name, data } of objectsOf(source.attachments)) {
    const bytes = bytesOf(data);
    draft.attach(textOf(name), bytes && { name: textOf(name), size: bytes.length, read: () => bytes });
  }
  draft.keepRest(source, HANDLED);
  draft.setDates(source.createdAt ?? source.created_at, source.updated_at);
  draft.pinned = isSet(source.favorite);
  if (isSet(source.archived)) draft.archive();
  if (isSet(source.trashed)) draft.trash();
  return draft;
}

function addField(draft: Draft, field: JsonObject, label: string, keys: Record<string, string>): void {
  const { item } = draft;
  const type = textOf(field.type);
  const { value } = field;
  const key = (item.type === 'identity' && own(IDENTITY_KEYS, textOf(field.uid))) || own(keys, type);
  const hasPlace =
    key !== undefined && valueSpecOf(item.type, key) !== undefined && !item.values[key] && !isSet(field.deleted);
  const isPassword = hasPlace && key === 'password';

  if (isSet(field.deleted)) draft.keep(`${label} (deleted)`, value);
  else if (hasPlace) draft.put(key, value);
  else if (type === 'url' && item.type === 'login') draft.addUrl(value);
  else if (type === 'ccExpiry') draft.putExpiry(value);
  else draft.keep(label, value, isSet(field.sensitive) || SECRET_TYPES.includes(type));

  const changedAt = timeOf(field.value_updated_at);
  if (isPassword && value && changedAt !== undefined) item.passwordChangedAt = changedAt;
  const history = objectsOf(field.history);
  if (history.some(({ encrypted }) => isSet(encrypted)))
    draft.warnings.push('earlier values that Enpass left encrypted were left out.');
  for (const earlier of history.filter(({ encrypted }) => !isSet(encrypted))) {
    if (isPassword) draft.addEarlierPassword(earlier.value, earlier.updated_at);
    else draft.keep(`${label.slice(0, 200)} (earlier)`, earlier.value);
  }
}
