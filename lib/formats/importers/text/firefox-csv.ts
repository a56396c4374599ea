import { hostOf } from '@/lib/items/links';
import type { Importer } from '../../importer';
import { csvImporter } from './table/dialect';
import * as to from './table/places';

export const firefoxCsv: Importer = csvImporter('firefox-csv', 'Firefox CSV', {
  signature: ['url|hostname', 'username', 'password', 'httprealm|formactionorigin'],
  columns: {
    url: to.url,
    hostname: to.url,
    username: to.username,
    password: to.password,
    httprealm: to.openField('HTTP realm'),
    timecreated: to.date('createdAt'),
    timepasswordchanged: to.date('passwordChangedAt'),
    formactionorigin: to.ignore,
    timelastused: to.ignore,
    guid: to.ignore,
  },
  finish({ draft, cell }) {
    const url = cell('url') || cell('hostname');
    draft.type = 'login';
    if (!hostOf(url)) draft.item.title = url;
    if (hostOf(cell('formactionorigin')) !== hostOf(url)) draft.field('Form sent to', cell('formactionorigin'), false);
  },
});
