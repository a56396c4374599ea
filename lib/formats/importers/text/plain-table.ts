import type { Importer } from '../../importer';
import { checkWidth, MAX_COLUMNS, readRows } from '../../input/csv';
import { firstRows } from '../../input/csv-start';
import type { ColumnRole } from '../../types';
import { addDraft } from './table/add-draft';
import { Draft } from './table/draft';
import { guessRoles } from './table/guess-roles';
import { guessLayout, layoutOf } from './table/guess-table';
import * as to from './table/places';

const SAMPLE_ROWS = 5;

const PLACES: Record<ColumnRole, to.Place> = {
  title: to.title,
  username: (draft, cell, name) => draft.value('username', cell, name),
  email: (draft, cell, name) => draft.value('email', cell, name),
  password: (draft, cell, name) => draft.value('password', cell, name),
  totp: (draft, cell, name) => draft.value('totp', cell, name),
  url: to.urls,
  notes: to.notes,
  folder: to.folder(/[/\\]/),
  tags: to.tags(/[,;]/),
  favourite: to.favourite,
  field: (draft, cell, name) => draft.field(name, cell, false),
  hidden: (draft, cell, name) => draft.field(name, cell),
  ignore: to.ignore,
};

/** Any table, read by the user's choice of columns or else by a guess. It goes after every other importer. */
export const plainTable: Importer = {
  format: 'csv',
  formatName: 'Other CSV',

  recognises: (file) => (file.options.columns ? Boolean(file.text?.trim()) : guessLayout(file) !== undefined),

  read(file, collector) {
    const text = file.text ?? '';
    const chosen = file.options.columns;
    const layout = chosen ? layoutOf(file, chosen.hasHeader) : guessLayout(file);
    if (!layout) return;

    const hasHeader = layout.names.length > 0;
    const rows = firstRows(text, layout);
    const widest = rows.reduce((most, cells) => Math.max(most, cells.findLastIndex(Boolean) + 1), 0);
    const width = Math.max(hasHeader ? layout.names.length : widest, chosen?.roles.length ?? 0);
    checkWidth(width);

    const nameAt = (index: number) => layout.names[index] || `Column ${index + 1}`;
    const names = Array.from({ length: width }, (_, index) => nameAt(index));
    const roles = chosen?.roles.length
      ? names.map((_, index) => chosen.roles[index] ?? 'hidden')
      : guessRoles(layout.names, rows, width);
    const sample = rows.slice(0, SAMPLE_ROWS).map((cells) => names.map((_, index) => cells[index] ?? ''));
    collector.table = { hasHeader, roles, names, sample };
    if (!chosen?.roles.length) collector.warn(guessWarning(hasHeader, roles));

    const now = Date.now();
    readRows(text, layout, hasHeader ? width : MAX_COLUMNS, collector, ({ where, cells }) => {
      const draft = new Draft(now);
      for (const [index, cell] of cells.entries())
        if (cell) PLACES[roles[index] ?? 'hidden'](draft, cell, nameAt(index));
      addDraft(where, draft, collector);
    });
  },
};

/** It numbers the columns, since a row that was taken for the header holds secrets. */
function guessWarning(hasHeader: boolean, roles: ColumnRole[]): string {
  const guesses = (['title', 'username', 'password', 'url'] as const).map((role) => {
    const name = role === 'url' ? 'website' : role;
    return roles.includes(role) ? `${name} in column ${roles.indexOf(role) + 1}` : `no ${name}`;
  });
  const source = hasHeader ? 'its header row' : 'their content, as it has no header row';
  return `The table is of no known format, so its columns were guessed from ${source}: ${guesses.join(', ')}. Check the guess.`;
}
