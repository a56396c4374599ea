import type { Importer } from '../../importer';
import { csvImporter } from './table/dialect';
import * as to from './table/places';

/** After the name and the tags comes a column for each field name in the vault. */
export const padlocCsv: Importer = csvImporter('padloc-csv', 'Padloc CSV', {
  signature: ['name', 'tags', 'password'],
  isCommon: true,
  columns: {
    name: to.title,
    tags: to.tags(','),
    url: to.url,
    username: to.username,
    email: to.email,
    password: to.password,
    onetimepassword: to.totp,
    notes: to.notes,
    note: to.notes,
  },
});
