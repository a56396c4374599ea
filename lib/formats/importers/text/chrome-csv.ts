import { emptyItem, newField } from '@/lib/items/create';
import { StrongroomError } from '@/lib/protocol/errors';
import type { Collector } from '../../collector';
import type { Importer } from '../../importer';
import { findHeader, readRows } from '../../input/csv';

const REQUIRED = ['name', 'url', 'username', 'password'];

/** Older releases write no `note`. */
const COLUMNS = [...REQUIRED, 'note'];
const MAX_ADDED_COLUMNS = 2;

/** Also what Edge, Brave, Opera and Vivaldi write. */
export const chromeCsv: Importer = {
  format: 'chrome-csv',
  formatName: 'Chrome CSV',

  recognises: (file) => findHeader(file.text ?? '', REQUIRED) !== null,

  read(file, collector) {
    const text = file.text ?? '';
    const header = findHeader(text, REQUIRED);
    if (!header) return;
    const added = addedColumns(header.columns, collector);

    const now = Date.now();
    readRows(text, header, collector, ({ where, cell }) => {
      const values = { username: cell('username'), password: cell('password') };
      const item = {
        ...emptyItem('login', now),
        title: cell('name'),
        values,
        urls: [{ url: cell('url') }],
        notes: cell('note'),
        fields: added.filter((name) => cell(name) !== '').map((name) => newField(name, cell(name), true)),
      };
      const isAdded = collector.add(where, { item, folder: [], pinned: false });
      // Two stray quotes make valid CSV of several rows. Chrome's own form takes no line break outside the note.
      if (isAdded && REQUIRED.some((column) => /[\r\n]/.test(cell(column))))
        collector.warn(`The row on ${where} has a line break outside its note. Check it for a stray quote.`);
    });
  },
};

/**
 * LastPass, NordPass and others use Chrome's columns among their own, and would be misread as plain logins. Only
 * Chrome's whole header with a column or two more is taken for a file that someone added to in a spreadsheet.
 */
function addedColumns(columns: string[], collector: Collector): string[] {
  const added = columns.filter((name) => name !== '' && !COLUMNS.includes(name));
  if (added.length === 0) return added;
  const shown = added.slice(0, 5).map((name) => `“${name.slice(0, 40)}”`);
  const fact = `This CSV has columns that Chrome doesn’t write (${shown.join(', ')}${added.length > 5 ? ' and more' : ''})`;
  if (added.length > MAX_ADDED_COLUMNS || !columns.includes('note'))
    throw new StrongroomError(
      'unreadable_file',
      `${fact}, so it seems to come from another manager, whose format can’t be read.`,
    );
  collector.warn(`${fact}. Their values become hidden custom fields.`);
  return added;
}
