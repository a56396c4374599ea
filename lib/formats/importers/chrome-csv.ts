import { emptyItem } from '@/lib/items/create';
import { StrongroomError } from '@/lib/protocol/errors';
import type { Importer } from '../importer';
import { findHeader, readRows } from '../input/csv';

const REQUIRED = ['name', 'url', 'username', 'password'];

/** Older releases write no `note`. */
const COLUMNS = [...REQUIRED, 'note'];

/** Also what Edge, Brave, Opera and Vivaldi write. */
export const chromeCsv: Importer = {
  format: 'chrome-csv',
  formatName: 'Chrome CSV',

  recognises: (file) => findHeader(file.text ?? '', REQUIRED) !== null,

  read(file, collector) {
    const text = file.text ?? '';
    const header = findHeader(text, REQUIRED);
    if (!header) return;
    refuseOtherColumns(header.columns);

    const now = Date.now();
    readRows(text, header, collector, ({ where, cell }) => {
      const values = { username: cell('username'), password: cell('password') };
      const item = {
        ...emptyItem('login', now),
        title: cell('name'),
        values,
        urls: [{ url: cell('url') }],
        notes: cell('note'),
      };
      const isAdded = collector.add(where, { item, folder: [], pinned: false });
      // Two stray quotes make valid CSV of several rows. Chrome's own form takes no line break outside the note.
      if (isAdded && REQUIRED.some((column) => /[\r\n]/.test(cell(column))))
        collector.warn(`The row on ${where} has a line break outside its note. Check it for a stray quote.`);
    });
  },
};

/** LastPass, NordPass and others use Chrome's columns among their own. */
function refuseOtherColumns(columns: string[]): void {
  const others = columns.filter((name) => name !== '' && !COLUMNS.includes(name));
  if (others.length === 0) return;
  const names = others.slice(0, 5).map((name) => `“${name.slice(0, 40)}”`);
  throw new StrongroomError(
    'unreadable_file',
    `This CSV has columns that Chrome doesn’t write (${names.join(', ')}${others.length > 5 ? ' and more' : ''}), ` +
      'and their values would be lost. Remove them to import the rest as a Chrome CSV.',
  );
}
