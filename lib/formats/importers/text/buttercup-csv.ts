import type { Importer } from '../../importer';
import { checkDepth } from '../../limits';
import { csvImporter, type Row } from './table/dialect';
import * as to from './table/places';

const isGroup = (row: Row) => row.cell('!type').trim().toLowerCase() === 'group';

/** Groups are rows of their own, which name their parents. Older exports have only each entry's group name. */
function link(rows: Row[]): void {
  const groups = new Map(rows.filter(isGroup).map((row) => [row.cell('!groupid'), row]));
  for (const row of rows) {
    const line = new Set<Row>();
    let group = groups.get(row.cell('!groupid'));
    for (; group && !line.has(group); group = groups.get(group.cell('!groupparent')))
      checkDepth(line.add(group).size, 'folders');

    const { draft } = row;
    const path = line.size > 0 ? [...line].reverse() : [row];
    draft.folder = path.map(({ cell }) => cell('!groupname').trim()).filter(Boolean);
    draft.isFolder = isGroup(row);
    if (draft.folder[0] !== 'Trash') continue;
    draft.folder.shift();
    draft.trash();
  }
}

export const buttercupCsv: Importer = csvImporter('buttercup-csv', 'Buttercup CSV', {
  signature: ['!groupid', '!groupname', 'title'],
  columns: {
    title: to.title,
    username: to.username,
    password: to.password,
    url: to.url,
    notes: to.notes,
    note: to.notes,
    '!type': to.ignore,
    '!groupid': to.ignore,
    '!groupname': to.ignore,
    '!groupparent': to.ignore,
    id: to.ignore,
  },
  link,
});
