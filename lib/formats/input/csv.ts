import Papa from 'papaparse';
import { StrongroomError } from '@/lib/protocol/errors';
import type { Collector } from '../collector';

/** In characters. The parser is given this much at a time, so that no row can fill the memory. */
const MAX_ROW_LENGTH = 8_000_000;

export const MAX_COLUMNS = 5000;

/** Blank ones included. */
const MAX_ROWS = 2_000_000;

/** Each broken quote can cost a pass over the rest of the file. This many characters, beyond one pass, are spent. */
const REREAD_ALLOWANCE = 1_000_000;

export const DELIMITERS = [',', ';', '\t', '|'];

/** A comment, or the fence of a table that was copied from Markdown. */
const REMARK = /^(?:# |```)/;

/** Where a table's rows are in a text, and how they are written. */
export interface CsvLayout {
  delimiter: string;
  /** `\n` stands for `\r\n` too, since files mix the two. */
  newline: '\n' | '\r';
  /** Where the rows begin in the text. */
  start: number;
  /** The line that they begin on, counted from 1. */
  line: number;
  /** The lines before the table that hold something, such as a title. */
  linesAbove: number[];
  /** The header's names, trimmed, up to the last that isn't blank. None for a table without a header. */
  names: string[];
  /** A space follows each delimiter of the table's first line. */
  isPadded: boolean;
  /** Another delimiter that ends the header. A spreadsheet that split the file by it has filled up each line. */
  filler?: string;
}

export interface CsvRow {
  where: string;
  /** Exactly as in the file. There may be fewer than the header has names. */
  cells: string[];
}

/** The form in which names are compared: `Login Name`, `login_name` and `LoginName` are one. */
export function nameKey(name: string): string {
  return name.toLowerCase().replace(/[\s_-]/g, '');
}

export function checkWidth(columns: number): void {
  if (columns > MAX_COLUMNS) tooLarge(`The table has more than ${MAX_COLUMNS.toLocaleString('en')} columns.`);
}

export function isBlank(cell: string): boolean {
  return cell.trim() === '';
}

export function isPadded(cells: string[]): boolean {
  return cells.length > 1 && cells.slice(1).every((cell) => cell.startsWith(' '));
}

/**
 * Hands over each row that can be read with certainty, and reports every other that isn't blank as skipped. A value
 * past the first `width` cells suggests a delimiter that lacks its quotes, and so does not count as certain.
 */
export function readRows(
  text: string,
  layout: CsvLayout,
  width: number,
  collector: Collector,
  onRow: (row: CsvRow) => void,
): void {
  const keys = layout.names.map(nameKey);
  for (const line of layout.linesAbove) collector.skip(`line ${line}`, 'The line is above the table.');

  const shortestAfterBreak = Math.min(keys.length === 0 ? 3 : keys.length - 1, 4);
  let followsBrokenRow = false;
  splitRows(text, layout, (line, cells) => {
    const where = `line ${line}`;
    if (!cells) {
      followsBrokenRow = true;
      collector.skip(where, 'A quote in this row is not closed, or has text after it.');
    } else if (cells.every(isBlank)) {
      return;
    } else if (cells.length === 1 && REMARK.test(cells[0] ?? '')) {
      collector.skip(where, 'The line is a remark, not a row.');
    } else if (layout.isPadded && isPadded(cells)) {
      throw new StrongroomError(
        'unreadable_file',
        `A space follows each separator on ${where}, and may or may not be part of the password. Remove those spaces, or export again.`,
      );
    } else if (layout.filler && cells.at(-1)?.endsWith(layout.filler)) {
      throw new StrongroomError(
        'unreadable_file',
        `The header and ${where} end in a second kind of separator, which may or may not be part of a value. A spreadsheet does this to a file that it split wrongly. Export again, and import that file as it is.`,
      );
    } else if (isRowInOneCell(cells, keys.length)) {
      collector.skip(where, 'The whole row is in its first cell. It has quotes around it, or another separator.');
    } else if (followsBrokenRow && cells.length < shortestAfterBreak) {
      collector.skip(where, 'The line seems to belong to the row with a broken quote above it.');
    } else if (cells.findLastIndex((cell) => cell !== '') >= width) {
      collector.skip(where, 'The row has a value outside the named columns. A value may be missing its quotes.');
    } else if (keys.length > 0 && keys.every((key, index) => nameKey(cells[index] ?? '') === key)) {
      collector.skip(where, 'The row repeats the header.');
    } else {
      followsBrokenRow = false;
      onRow({ where, cells });
    }
  });
}

/** Taken as a short row, its password would become a title. In a title, a space follows the comma. */
function isRowInOneCell(cells: string[], columns: number): boolean {
  if (columns < 3 || cells.findLastIndex(Boolean) !== 0) return false;
  const least = Math.min(columns, 4);
  return DELIMITERS.some(
    (delimiter) => (cells[0] ?? '').split(delimiter, 100).filter((part) => !part.startsWith(' ')).length >= least,
  );
}

/** A row with a broken quote is given as null, and reading resumes on its second line so that it swallows no other. */
function splitRows(text: string, layout: CsvLayout, onRow: (line: number, cells: string[] | null) => void): void {
  const { delimiter, newline } = layout;
  let { line, start: position } = layout;
  let rows = 0;
  let reread = 0;

  function advanceTo(end: number) {
    if (++rows > MAX_ROWS) tooLarge(`The file has more than ${MAX_ROWS.toLocaleString('en')} rows.`);
    for (; position < end; position++) if (text[position] === newline) line++;
  }

  while (position < text.length) {
    // Papa Parse drops a leading byte-order mark without counting it.
    if (text[position] === '\uFEFF') position++;
    const start = position;
    const limit = start + MAX_ROW_LENGTH;
    let isBroken = false;
    Papa.parse<string[]>(text.slice(start, limit), {
      delimiter,
      newline,
      fastMode: false,
      step({ data, errors, meta }, parser) {
        const end = start + meta.cursor;
        const isCut = end >= limit && limit < text.length;
        if (isCut && position > start) return parser.abort();
        isBroken = errors.length > 0;
        if (isBroken) {
          reread += end - position;
          return parser.abort();
        }
        if (isCut) tooLarge(`The row on line ${line} has more than ${MAX_ROW_LENGTH.toLocaleString('en')} characters.`);
        onRow(line, withoutLineEnd(data, text.slice(position, end), delimiter));
        advanceTo(end);
      },
    });
    if (!isBroken) {
      if (limit >= text.length) return;
      continue;
    }
    if (reread > text.length + REREAD_ALLOWANCE)
      throw new StrongroomError(
        'unreadable_file',
        `Too many rows have broken quotes, such as the one on line ${line}.`,
      );
    onRow(line, null);
    advanceTo(text.indexOf(newline, position) + 1 || text.length);
  }
}

function tooLarge(message: string): never {
  throw new StrongroomError('too_large', message);
}

/** Splitting at `\n` leaves the `\r` of a Windows line end on an unquoted last cell. In a quoted one it is data. */
function withoutLineEnd(cells: string[], rawRow: string, delimiter: string): string[] {
  const last = cells.at(-1) ?? '';
  if (!last.endsWith('\r') || !(delimiter + rawRow.replace(/\n$/, '')).endsWith(delimiter + last)) return cells;
  let length = last.length;
  while (last[length - 1] === '\r') length--;
  return cells.with(-1, last.slice(0, length));
}
