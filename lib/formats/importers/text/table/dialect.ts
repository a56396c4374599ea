import { own } from '@/lib/items/plain-data';
import type { Collector } from '../../../collector';
import type { Importer } from '../../../importer';
import { checkWidth, nameKey, readRows, type CsvLayout, type CsvRow } from '../../../input/csv';
import { csvStart } from '../../../input/csv-start';
import type { ImportFile } from '../../../input/file';
import { checkCount } from '../../../limits';
import type { ImportOptions } from '../../../types';
import { addDraft } from './add-draft';
import { roleOfName } from './column-names';
import { Draft } from './draft';
import { labelled, type Place } from './places';

export interface Row extends CsvRow {
  draft: Draft;
  /** By `nameKey`. Empty where the table or a short row lacks the column. */
  cell(column: string): string;
  /** The cells past the header's last name. */
  overflow: string[];
}

/** One kind of table that a product writes. Columns are named by `nameKey`, and may come in any order. */
export interface Dialect {
  /** The columns that tell it apart, with `|` between the spellings of one. */
  signature: string[];
  /** The signature is one that anybody's table may have. Another column with a meaning makes it a plain table. */
  isCommon?: boolean;
  /** The signature says so little that any other column makes it a plain table. */
  isClosed?: boolean;
  /** Read in this order. Any other column is placed by its label, or else becomes a custom field. */
  columns: Record<string, Place>;
  /** Rows may go on past the header. */
  overflows?: boolean;
  /** The header begins with the signature and says nothing more of the rows, which `finish` reads by itself. */
  isPositional?: boolean;
  /** Turns the text of the rows into standard CSV with the same lines. */
  standardise?(rows: string, collector: Collector): string;
  /** Gives a cell's value, before anything else reads it. */
  unescape?(cell: string, column: string, draft: Draft, options: ImportOptions): string;
  /** Runs after the columns are placed. */
  finish?(row: Row): void;
  /** For rows that depend on each other. Runs last. */
  link?(rows: Row[]): void;
}

/** An importer for a product whose tables have a header. The first dialect that fits reads the file. */
export function csvImporter(format: string, formatName: string, ...dialects: Dialect[]): Importer {
  function find(file: ImportFile): [Dialect, CsvLayout] | undefined {
    if (file.options.columns) return undefined;
    for (const header of csvStart(file).headers) {
      const dialect = dialects.find((candidate) => fits(candidate, header.names.map(nameKey)));
      if (dialect) return [dialect, header];
    }
    return undefined;
  }
  return {
    format,
    formatName,
    recognises: (file) => find(file) !== undefined,
    read(file, collector) {
      const found = find(file);
      if (found) readDialect(file, ...found, collector);
    },
  };
}

function fits({ signature, isCommon, isClosed, isPositional, columns }: Dialect, keys: string[]): boolean {
  if (isPositional) return signature.every((key, index) => keys[index] === key);
  if (!signature.every((spellings) => spellings.split('|').some((key) => keys.includes(key)))) return false;
  const others = keys.filter((key) => !own(columns, key));
  return isClosed ? others.length === 0 : !isCommon || !others.some(roleOfName);
}

function readDialect(file: ImportFile, dialect: Dialect, header: CsvLayout, collector: Collector): void {
  checkWidth(header.names.length);
  const keys = header.names.map(nameKey);
  const plan = dialect.isPositional ? [] : planColumns(dialect, header.names, keys);
  const width = dialect.overflows || dialect.isPositional ? Infinity : keys.length;
  for (const key of Object.keys(dialect.columns))
    if (keys.indexOf(key) !== keys.lastIndexOf(key))
      collector.warn(`The header has “${key}” twice. Where both have a value, the second becomes a custom field.`);

  let text = file.text ?? '';
  if (dialect.standardise)
    text = text.slice(0, header.start) + dialect.standardise(text.slice(header.start), collector);

  const now = Date.now();
  const held: Row[] = [];
  readRows(text, header, width, collector, ({ where, cells: raw }) => {
    const draft = new Draft(now);
    const cells = raw.map((cell, index) => dialect.unescape?.(cell, keys[index] ?? '', draft, file.options) ?? cell);
    for (const { index, name, place } of plan) if (cells[index]) place(draft, cells[index], name);
    const cell = (column: string) => cells[keys.indexOf(column)] ?? '';
    const row = { where, cells, draft, cell, overflow: cells.slice(keys.length) };
    dialect.finish?.(row);
    if (dialect.link) checkCount(held.push(row), 'items');
    else addDraft(where, draft, collector);
  });
  dialect.link?.(held);
  for (const { where, draft } of held) addDraft(where, draft, collector);
}

function planColumns({ columns }: Dialect, names: string[], keys: string[]) {
  const order = Object.keys(columns);
  return keys
    .map((key, index) => {
      const place = own(columns, key);
      const rank = place ? order.indexOf(key) : order.length;
      return { index, name: names[index] || `Column ${index + 1}`, place: place ?? labelled, rank };
    })
    .sort((a, b) => a.rank - b.rank);
}
