import type { ItemType } from '@/lib/items/item';
import { isObject } from '@/lib/items/plain-data';
import type { Importer } from '../../importer';
import { textOf } from '../../input/json';
import { csvImporter } from './table/dialect';
import type { Draft } from './table/draft';
import * as to from './table/places';

const TYPES: Record<string, ItemType> = { login: 'login', card: 'card', secure: 'note', id: 'identity' };

/** A field whose `Type` is `Text` has its name in `Text_Title` and its value in `Text`. */
function readCustom(draft: Draft, field: unknown): void {
  const type = isObject(field) ? textOf(field.Type) : '';
  if (!isObject(field) || !Object.hasOwn(field, type)) return draft.field('Custom field', textOf(field));
  const [name, value] = [textOf(field[`${type}_Title`]) || type, textOf(field[type])];
  if (type === 'TOTP') draft.value('totp', value, name);
  else draft.field(name, value, type !== 'Text');
}

const others = to.json((draft, members) => {
  if (!isObject(members)) return false;
  for (const [key, value] of Object.entries(members)) {
    const text = textOf(value);
    if (key === 'Type') to.type(TYPES)(draft, text, key);
    else if (key === 'Secure_Note') draft.text('notes', text, 'Secure note');
    else if (Array.isArray(value)) for (const field of value) readCustom(draft, field);
    else draft.labelled(key.replace(/^ID_/, '').replaceAll('_', ' '), text);
  }
  return true;
});

export const synologyCsv: Importer = csvImporter('synology-c2-csv', 'Synology C2 Password CSV', {
  signature: ['displayname', 'loginusername', 'loginpassword'],
  columns: {
    displayname: to.title,
    loginusername: to.username,
    loginpassword: to.password,
    loginurls: to.urls,
    loginurlmatchrules: to.openField('Match rules in C2 Password'),
    logintotp: to.totp,
    notes: to.notes,
    favorite: to.favourite,
    tag: to.tags(/[,\r\n]/),
    tagcolor: to.ignore,
    others,
  },
});
