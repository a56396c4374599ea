import type { Importer } from '../../../importer';
import { readRows } from '../../../input/csv';
import { csvStart } from '../../../input/csv-start';
import { addDraft } from './add-draft';
import { Draft } from './draft';
import { mayBeTable } from './guess-table';

/** A product's table that has no header, and is known only by what its rows hold. */
export interface HeadlessDialect {
  format: string;
  formatName: string;
  /** Is given the first rows, and whether the first begins with a quote. */
  fits(rows: string[][], isQuoted: boolean): boolean;
  read(draft: Draft, cells: string[]): void;
}

export function headlessImporter({ format, formatName, fits, read }: HeadlessDialect): Importer {
  return {
    format,
    formatName,

    recognises(file) {
      if (file.options.columns || !mayBeTable(file)) return false;
      const { bare, rows } = csvStart(file);
      return fits(rows, file.text?.[bare.start] === '"');
    },

    read(file, collector) {
      collector.warn(`The file has no header row. Its rows look like ${formatName}; check a few items.`);
      const now = Date.now();
      readRows(file.text ?? '', csvStart(file).bare, Infinity, collector, ({ where, cells }) => {
        const draft = new Draft(now);
        read(draft, cells);
        addDraft(where, draft, collector);
      });
    },
  };
}
