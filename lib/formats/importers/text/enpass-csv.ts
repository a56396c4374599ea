import type { Importer } from '../../importer';
import { roleOfName } from './table/column-names';
import { csvImporter } from './table/dialect';
import type { Draft } from './table/draft';
import { headlessImporter } from './table/headless';
import { isOpenLabel, placeOf } from './table/labels';

const isLabel = (cell: string) => isOpenLabel(cell) || !!placeOf('login', cell) || !!placeOf('card', cell);

/** The title, a label and a value for each field, and last the note, if there is one. */
function read(draft: Draft, [title = '', ...cells]: string[]): void {
  draft.item.title = title;
  const length = cells.findLastIndex(Boolean) + 1;
  for (let index = 0; index < length; index += 2) {
    const [label = '', value] = cells.slice(index, index + 2);
    // Empty cells at the end are a field without a value, or a spreadsheet's padding after the note.
    const isEmptyField = value !== undefined && (isLabel(label) || /^\*[\w ]{1,40}$/.test(label));
    if (index === length - 1 && !isEmptyField) draft.item.notes = label;
    else draft.labelled(label, value ?? '');
  }
}

/** Enpass 5, whose header only sketches the rows. */
export const enpassCsv: Importer = csvImporter('enpass-csv', 'Enpass CSV', {
  signature: ['title', 'field', 'value', 'field', 'value'],
  isPositional: true,
  columns: {},
  finish: ({ draft, cells }) => read(draft, cells),
});

/** Enpass 6 writes the same rows with no header. */
export const enpassHeadlessCsv: Importer = headlessImporter({
  format: 'enpass-csv',
  formatName: 'Enpass CSV',
  fits(rows) {
    const withFields = rows.filter((cells) => cells.slice(2).some(Boolean));
    const labelled = withFields.filter(
      (cells) => cells.filter((cell, index) => index % 2 === 1 && isLabel(cell)).length > 1,
    );
    const [first = []] = rows;
    const isHeader = first.filter((cell, index) => index % 2 === 0 && roleOfName(cell)).length > 1;
    return labelled.length > withFields.length / 2 && (labelled.length > 1 || !isHeader);
  },
  read,
});
