import type { Importer } from '../../importer';
import { csvImporter } from './table/dialect';
import * as to from './table/places';

/** Also what Apple Passwords and iCloud Passwords write. */
export const safariCsv: Importer = csvImporter('safari-csv', 'Safari CSV', {
  signature: ['title', 'url', 'username', 'password', 'otpauth'],
  isCommon: true,
  columns: {
    title: to.title,
    url: to.url,
    username: to.username,
    password: to.password,
    notes: to.notes,
    otpauth: to.totp,
  },
});
