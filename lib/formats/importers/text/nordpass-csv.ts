import { isObject } from '@/lib/items/plain-data';
import type { Importer } from '../../importer';
import { nameKey } from '../../input/csv';
import { textOf } from '../../input/json';
import { csvImporter } from './table/dialect';
import * as to from './table/places';

const additionalUrls = to.json((draft, urls) => {
  if (!Array.isArray(urls)) return false;
  for (const url of urls) draft.url(textOf(url));
  return true;
}, to.urls);

const customFields = to.json((draft, fields) => {
  if (!Array.isArray(fields) || !fields.every(isObject)) return false;
  for (const { label, type, value } of fields)
    draft.field(textOf(label), textOf(value), type !== 'text' && type !== 'date');
  return true;
});

export const nordPassCsv: Importer = csvImporter('nordpass-csv', 'NordPass CSV', {
  signature: ['name', 'url', 'username', 'password', 'cardholdername', 'cardnumber'],
  columns: {
    type: to.type({ password: 'login', note: 'note', creditcard: 'card', identity: 'identity' }),
    name: to.title,
    url: to.url,
    additionalurls: additionalUrls,
    username: to.username,
    password: to.password,
    note: to.notes,
    folder: to.folder('/'),
    sharedfolder: to.folder('/'),
    fullname: to.openField('Full name'),
    zipcode: to.value('postalCode'),
    customfields: customFields,
  },
  // Older exports have no `type`. There a folder is a row with a name and nothing else.
  finish({ draft, cell, cells }) {
    const type = nameKey(cell('type'));
    const filled = cells.filter(Boolean).length;
    draft.isFolder = cell('name') !== '' && (type === 'folder' ? filled === 2 : filled === 1);
    if (draft.isFolder) draft.folder = to.splitNames(cell('name'), '/');
    if (type || cell('username') || cell('password')) return;
    if (cell('cardnumber') || cell('cardholdername')) draft.type = 'card';
    else if (['fullname', 'phonenumber', 'email', 'address1', 'city'].some(cell)) draft.type = 'identity';
  },
});
