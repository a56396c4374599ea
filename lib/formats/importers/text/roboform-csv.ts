import Papa from 'papaparse';
import type { Importer } from '../../importer';
import { csvImporter, type Dialect, type Row } from './table/dialect';
import * as to from './table/places';

interface FormField {
  name: string;
  type: string;
  value: string;
}

/** Newer releases put an apostrophe before a value that begins like a formula, or with an apostrophe. */
const unguard = (value: string) => value.replace(/^'(?=[@'=+-])/, '');

/** `name:type:value`, at times with an id before the type. */
function oldField(cell: string): FormField | undefined {
  const [head, name = '', type = ''] = /^(.{0,300}?):(txt|pwd|rck|chk|sel|rad|are):/s.exec(cell) ?? [];
  return head ? { name, type, value: cell.slice(head.length) } : undefined;
}

/** A row of CSV of its own: name, id, caption, type and value. */
function newField(cell: string): FormField | undefined {
  const { data, errors } = Papa.parse<string[]>(cell, { delimiter: ',', newline: '\n' });
  const [name = '', , , type = '', ...value] = data[0] ?? [];
  const isSound = errors.length === 0 && data.length === 1 && value.length > 0;
  return isSound ? { name, type, value: unguard(value.join(',')) } : undefined;
}

/** The saved form's fields go on past the header, and repeat the login and the password. */
function readFields({ draft, cell, overflow }: Row, column: string, parse: typeof oldField): void {
  const password = cell('pwd') || cell('password');
  for (const text of [cell(column), ...overflow]) {
    const { name, type, value } = parse(text) ?? { name: 'Form field', type: 'pwd', value: text };
    if (name === 'TOTP KEY$') draft.value('totp', value);
    else if (value !== (type === 'pwd' ? password : cell('login'))) draft.field(name.replace(/\$$/, ''), value);
  }
}

const COLUMNS: Dialect['columns'] = {
  name: to.title,
  url: to.url,
  matchurl: to.url,
  login: to.username,
  pwd: to.password,
  password: to.password,
  note: to.notes,
  folder: to.folder('/'),
  rffields: to.ignore,
  rffieldsv2: to.ignore,
};

export const roboFormCsv: Importer = csvImporter(
  'roboform-csv',
  'RoboForm CSV',
  {
    signature: ['name', 'url', 'login', 'rffieldsv2'],
    overflows: true,
    columns: COLUMNS,
    unescape(cell, column, draft) {
      const value = unguard(cell);
      if (value !== cell && (column === 'pwd' || column === 'password'))
        draft.doubts.push('has an apostrophe before its password, which RoboForm adds for spreadsheets. It is removed');
      return value;
    },
    finish: (row) => readFields(row, 'rffieldsv2', newField),
  },
  {
    signature: ['name', 'url', 'login', 'pwd', 'rffields|matchurl'],
    overflows: true,
    columns: COLUMNS,
    finish: (row) => readFields(row, 'rffields', oldField),
  },
);
