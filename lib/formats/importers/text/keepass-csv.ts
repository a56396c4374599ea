import { base64 } from '@scure/base';
import type { Collector } from '../../collector';
import type { Importer } from '../../importer';
import { csvImporter, type Row } from './table/dialect';
import * as to from './table/places';

/** KeePass 1 dates an entry that never expires to this year. */
const NEVER = '2999';

/** KeePass writes `\"` and `\\`. Any other backslash is kept, since other programs write this layout without escapes. */
function standardise(rows: string, collector: Collector): string {
  const seen = new Set<boolean>();
  const standard = rows.replace(/\\([\\"]?)/g, (_, escaped: string) => {
    seen.add(escaped === '');
    return escaped === '"' ? '""' : '\\';
  });
  if (seen.size > 1)
    collector.warn(
      'The file has both single and escaped backslashes. KeePass doubles each one, so a pair was read as one. ' +
        'If another program wrote the file, check the passwords with a backslash.',
    );
  return standard;
}

function attach({ draft, cell }: Row): void {
  const [name, content] = [cell('attachmentdescription'), cell('attachment')];
  try {
    if (content) draft.files = [{ name: name || 'Attachment', bytes: base64.decode(content) }];
    else draft.field('Attachment', name, false);
  } catch {
    draft.field(name || 'Attachment', content);
    draft.doubts.push('has an attachment that is not valid base64, which is kept as a custom field');
  }
}

/** What KeePass 1 writes, and KeePass 2 as "KeePass CSV (1.x)". Only KeePass 1 has the columns after `Comments`. */
export const keePassCsv: Importer = csvImporter('keepass-csv', 'KeePass CSV', {
  signature: ['account', 'loginname', 'password', 'website|comments'],
  standardise,
  columns: {
    account: to.title,
    loginname: to.username,
    password: to.password,
    website: to.url,
    comments: to.notes,
    grouptree: to.folder('\\'),
    passwordgroups: (draft, cell) => cell.trim() && draft.folder.push(cell.trim()),
    creationtime: to.date('createdAt'),
    lastmodification: to.date('updatedAt'),
    expires: (draft, cell, name) => cell.includes(NEVER) || draft.date('expiresAt', cell, name),
    attachmentdescription: to.ignore,
    attachment: to.ignore,
    lastaccess: to.ignore,
    uuid: to.ignore,
    icon: to.ignore,
  },
  finish: attach,
});
