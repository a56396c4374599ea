import type { Importer } from '../../importer';
import { csvImporter } from './table/dialect';
import * as to from './table/places';

/** Each further field name in the database gets a column. */
export const safeInCloudCsv: Importer = csvImporter('safeincloud-csv', 'SafeInCloud CSV', {
  signature: ['title', 'login', 'password', 'url|website', 'notes', 'otp|onetimepassword'],
  isCommon: true,
  columns: {
    title: to.title,
    login: to.username,
    email: to.email,
    password: to.password,
    url: to.url,
    website: to.url,
    notes: to.notes,
    otp: to.totp,
    onetimepassword: to.totp,
    labels: to.tags(','),
  },
});
