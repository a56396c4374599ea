import type { Importer } from '../../importer';
import type { Draft } from './table/draft';
import { isAddress, passwordScore, share } from './table/guess-roles';
import { isHeaderRow } from './table/guess-table';
import { headlessImporter } from './table/headless';
import { splitNames } from './table/places';

const FIXED_CELLS = 7;
const CODE_FIELD = /^(?:TFC:Keeper|\$oneTimeCode)/;

/** A doubled backslash is one within a name. */
const pathOf = (cell: string) => splitNames(cell, /(?<!\\)\\(?!\\)/).map((name) => name.replaceAll('\\\\', '\\'));

function read(draft: Draft, cells: string[]): void {
  const [folder = '', title = '', login = '', password = '', url = '', notes = '', shared = '', ...custom] = cells;
  draft.item.title = title;
  draft.item.notes = notes;
  draft.value('username', login);
  draft.value('password', password);
  draft.url(url);
  draft.folder = pathOf(shared.replace(/(?:#edit|#reshare){1,2}$/, '')).concat(pathOf(folder));

  for (let index = 0; index < custom.length; index += 2) {
    const [name = '', value = ''] = custom.slice(index, index + 2);
    if (CODE_FIELD.test(name)) draft.value('totp', value);
    else if (name === '$type') draft.field('Kind', value === 'login' ? '' : value, false);
    // A typed field is `$type:Label`, or only `$type`.
    else draft.labelled(name.replace(/^\$(?:\w+:(?=[^:]))?/, ''), value);
  }
}

/** Folder, title, login, password, website, notes, shared folder, and then a name and a value for each field. */
export const keeperCsv: Importer = headlessImporter({
  format: 'keeper-csv',
  formatName: 'Keeper CSV',
  fits(rows, isQuoted) {
    if (rows.some((cells) => cells.slice(FIXED_CELLS).some((cell) => CODE_FIELD.test(cell)))) return true;
    const hasSites = rows.some((cells) => cells[4]);
    // As Keeper writes it. Then weak or missing passwords don't speak against it.
    const hasShape = isQuoted && rows.every(({ length }) => length >= FIXED_CELLS && length % 2 === 1);
    return (
      !isHeaderRow(rows[0] ?? []) &&
      rows.filter((cells) => cells[1]).length > rows.length / 2 &&
      (hasSites
        ? share(rows, 4, isAddress) > 0.6 && rows.some((cells) => cells.length >= FIXED_CELLS - 1)
        : rows.every((cells) => cells.length >= FIXED_CELLS) && share(rows, 1, isAddress) < 0.5) &&
      (hasShape || passwordScore(rows, 3) >= passwordScore(rows, 2))
    );
  },
  read,
});
