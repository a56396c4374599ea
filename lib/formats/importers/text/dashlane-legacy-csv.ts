import type { Importer } from '../../importer';
import type { Draft } from './table/draft';
import { isAddress, isEmail, passwordScore, share } from './table/guess-roles';
import { isHeaderRow } from './table/guess-table';
import { headlessImporter } from './table/headless';

const LOGIN_CELLS = 5;

/** A login is title, website, one to three usernames, password and note. Other rows are unlabelled personal data. */
function read(draft: Draft, [title = '', ...cells]: string[]): void {
  draft.item.title = title;
  const [site = '', ...rest] = cells;
  if (cells.length < 3 || (site !== '' && !isAddress(site) && /\s/.test(site))) {
    if (cells.filter(Boolean).length === 1) draft.item.notes = cells.join('');
    else for (const [index, cell] of cells.entries()) draft.field(`Column ${index + 2}`, cell);
    return;
  }

  // A spreadsheet pads short rows, which would put a note where a longer row has its password.
  const last = rest.length - 2;
  const isLong = last > 1 && last < 4 && /^\S+$/.test(rest[last] ?? '');
  const at = isLong ? last : 1;
  if (isLong && rest[1] && !isEmail(rest[1]))
    draft.doubts.push('has more than one cell that may be the password. Check that the right one was taken');

  draft.url(site);
  for (const [index, cell] of rest.entries()) {
    if (index < at) draft.value('username', cell, `Username ${index + 1}`);
    else if (index === at) draft.value('password', cell);
    else draft.text('notes', cell, `Column ${index + 3}`);
  }
}

/** What Dashlane's desktop apps wrote: every kind of item in one table. */
export const dashlaneLegacyCsv: Importer = headlessImporter({
  format: 'dashlane-legacy-csv',
  formatName: 'Dashlane CSV (before 2021)',
  fits(rows, isQuoted) {
    const logins = rows.filter((cells) => cells.length >= LOGIN_CELLS);
    const isRagged = new Set(rows.map((cells) => cells.length)).size > 1;
    const passwords = logins.map((cells) => cells.slice(cells.length > LOGIN_CELLS && cells.at(-2) ? -2 : 3));
    return (
      (isQuoted || isRagged) &&
      logins.length >= rows.length / 2 &&
      !isHeaderRow(rows[0] ?? []) &&
      share(logins, 1, isAddress) > 0.7 &&
      passwordScore(passwords, 0) >= passwordScore(logins, 2) &&
      (isRagged || logins[0]?.length === LOGIN_CELLS)
    );
  },
  read,
});
