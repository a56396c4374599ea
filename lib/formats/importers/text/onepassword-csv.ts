import type { ItemType } from '@/lib/items/item';
import { own } from '@/lib/items/plain-data';
import type { Importer } from '../../importer';
import { nameKey } from '../../input/csv';
import { csvImporter, type Dialect } from './table/dialect';
import * as to from './table/places';

const CATEGORIES: Record<string, ItemType> = {
  login: 'login',
  password: 'login',
  securenote: 'note',
  creditcard: 'card',
  identity: 'identity',
  server: 'server',
};

/** A category with no type of its own here becomes a folder. A card's brand is in a column of the same name. */
const category: to.Place = (draft, cell, name) => {
  const type = own(CATEGORIES, nameKey(cell));
  if (type) draft.type ??= type;
  else if (/^(?:visa|mc|master ?card|amex|american express|diners|discover|jcb|maestro|unionpay)/i.test(cell))
    draft.labelled(name, cell);
  else to.folder('/')(draft, cell, name);
};

const COMMON: Dialect['columns'] = {
  title: to.title,
  url: to.url,
  urls: to.urls,
  website: to.url,
  username: to.username,
  password: to.password,
  notes: to.notes,
};

/** Version 8, and versions 6 and 7 with "all fields", which gives each field of any item a column. */
const FULL: Dialect['columns'] = {
  ...COMMON,
  otpauth: to.totp,
  notesplain: to.notes,
  favorite: to.favourite,
  archived: to.flag((draft) => draft.item.tags.push('Archived')),
  tags: to.tags(/[,;]/),
  type: category,
  createddate: to.date('createdAt'),
  modifieddate: to.date('updatedAt'),
  // The list's second line, which repeats a value.
  ainfo: to.ignore,
  uuid: to.ignore,
  scope: to.ignore,
  autosubmit: to.ignore,
};

export const onePasswordCsv: Importer = csvImporter(
  '1password-csv',
  '1Password CSV',
  { signature: ['title', 'password', 'otpauth', 'archived'], columns: FULL },
  { signature: ['title', 'ainfo|autosubmit|notesplain'], columns: FULL },
  { signature: ['title', 'uuid', 'scope'], columns: FULL },
  { signature: ['title', 'type', 'createddate', 'modifieddate'], columns: FULL },
  { signature: ['title', 'url', 'username', 'password', 'notes', 'type'], isCommon: true, columns: FULL },
  { signature: ['title', 'url', 'username', 'password', 'notes'], isCommon: true, columns: COMMON },
);
