import { newField } from '@/lib/items/create';
import { ITEM_LIMITS } from '@/lib/items/validate';
import type { Importer } from '../../importer';
import { csvImporter } from './table/dialect';
import { namedLines } from './table/named-lines';
import * as to from './table/places';

/** The file doesn't say which fields were hidden. One with no value is kept for its name. */
const fields: to.Place = (draft, cell) => {
  for (const [name, value] of namedLines(cell, ': ').slice(0, ITEM_LIMITS.fields + 1))
    draft.item.fields.push(newField(name, value, true));
};

/** An item can be in several collections but in one folder, so the others become tags. */
const collections: to.Place = (draft, cell) => {
  const [first = '', ...others] = to.splitNames(cell, ',');
  draft.folder = to.splitNames(first, '/');
  draft.item.tags = others;
};

/** A personal export has folders, and an organisation's has collections. */
export const bitwardenCsv: Importer = csvImporter('bitwarden-csv', 'Bitwarden CSV', {
  signature: ['name', 'loginuri', 'loginusername', 'loginpassword'],
  columns: {
    collections,
    folder: to.folder('/'),
    favorite: to.favourite,
    type: to.type({ login: 'login', note: 'note' }),
    name: to.title,
    notes: to.notes,
    fields,
    reprompt: to.flag((draft) => void (draft.item.guarded = true)),
    archiveddate: (draft) => draft.item.tags.push('Archived'),
    loginuri: to.urls,
    loginusername: to.username,
    loginpassword: to.password,
    logintotp: to.totp,
  },
});
