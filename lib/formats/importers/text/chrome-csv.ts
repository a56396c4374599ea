import type { Importer } from '../../importer';
import { csvImporter } from './table/dialect';
import * as to from './table/places';

/** Also what Edge, Brave, Opera and Vivaldi write. Older releases write no `note`. */
export const chromeCsv: Importer = csvImporter('chrome-csv', 'Chrome CSV', {
  signature: ['name', 'url', 'username', 'password'],
  isCommon: true,
  columns: { name: to.title, url: to.url, username: to.username, password: to.password, note: to.notes },
  finish: ({ draft }) => (draft.type = 'login'),
});
