import type { Importer } from '../../importer';
import { csvImporter, type Dialect } from './table/dialect';
import { namedLines } from './table/named-lines';
import * as to from './table/places';

const secretData: to.Place = (draft, cell) => {
  for (const [name, value] of namedLines(cell, ':')) {
    if (name !== 'SecretType') draft.labelled(name, value);
    else if (value !== 'Web Account') draft.field('Kind', value, false);
  }
};

/** Zoho has since renamed secrets to passwords, and chambers to folders. */
const COLUMNS: Dialect['columns'] = {
  secretname: to.title,
  passwordname: to.title,
  secreturl: to.url,
  passwordurl: to.url,
  secretdata: secretData,
  customdata: secretData,
  notes: to.notes,
  totp: to.totp,
  logintotp: to.totp,
  tags: to.tags(','),
  favorite: to.favourite,
  chambername: to.folder(/[/\r\n]/),
  foldername: to.folder(/[/\r\n]/),
  // P, for personal, is the default.
  classification: (draft, cell, name) => cell === 'P' || draft.field(name, cell === 'E' ? 'Enterprise' : cell, false),
};

export const zohoCsv: Importer = csvImporter(
  'zoho-csv',
  'Zoho Vault CSV',
  { signature: ['secretname|passwordname', 'secretdata'], columns: COLUMNS },
  // The "general" CSV names no column for the username, the password and the fields that follow them.
  {
    signature: ['secretname|passwordname', 'secreturl|passwordurl'],
    overflows: true,
    columns: COLUMNS,
    finish({ draft, overflow }) {
      const [username = '', password = '', ...others] = overflow;
      if (overflow.slice(0, 2).some((cell) => /^https?:\/\//.test(cell)))
        draft.doubts.push('has a website where its username or password should be. Check the order of the columns');
      draft.value('username', username);
      draft.value('password', password);
      for (const [index, value] of others.entries()) draft.field(`Field ${index + 1}`, value);
    },
  },
);
