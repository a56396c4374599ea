import type { Importer } from '../../importer';
import { csvImporter, type Row } from './table/dialect';
import * as to from './table/places';

const RECYCLE_BINS = ['Recycle Bin', 'Papierkorb', 'Corbeille', 'Papelera', 'Cestino', 'Prullenbak', 'Корзина'];

/** Each path begins with the database's root group, whose name is free. A table made by hand may lack it. */
function link(rows: Row[]): void {
  const tops = new Set(rows.flatMap(({ draft }) => draft.folder.slice(0, 1)));
  for (const { draft } of rows) {
    if (tops.size === 1 || draft.folder[0] === 'Root') draft.folder.shift();
    if (!RECYCLE_BINS.includes(draft.folder[0] ?? '')) continue;
    draft.folder.shift();
    draft.trash();
  }
}

/** Also what KeePassX writes, which ends at `Notes`. */
export const keePassXcCsv: Importer = csvImporter('keepassxc-csv', 'KeePassXC CSV', {
  signature: ['group', 'title', 'username', 'password', 'url', 'notes'],
  columns: {
    group: to.folder('/'),
    title: to.title,
    username: to.username,
    password: to.password,
    url: to.url,
    notes: to.notes,
    totp: to.totp,
    tags: to.tags(/[,;]/),
    created: to.date('createdAt'),
    lastmodified: to.date('updatedAt'),
    icon: to.ignore,
  },
  link,
});
