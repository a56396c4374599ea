import Papa from 'papaparse';
import { StrongroomError } from '@/lib/protocol/errors';
import type { Collector } from '../collector';

const DELIMITERS = [',', ';', '\t', '|'];

/** How far into the file the header may be, in characters and in lines. */
const HEADER_REACH = { characters: 64 * 1024, lines: 50 };

/** Each broken quote can cost a pass over the rest of the file. This many characters, beyond one pass, are spent. */
const REREAD_ALLOWANCE = 1_000_000;

export interface CsvHeader {
  /** Trimmed and in lower case; empty for a column without a name. */
  columns: string[];
  delimiter: string;
  /** `\n` stands for `\r\n` too, since files mix the two. */
  newline: '\n' | '\r';
  /** A space follows each of its delimiters. */
  isPadded: boolean;
  /** Counted from 1. */
  line: number;
  /** Where the rows begin in the text. */
  end: number;
  /** The lines before it that hold something, such as a title. */
  linesAbove: number[];
}

export interface CsvRow {
  where: string;
  /** Exactly as in the file; empty where the table or a short row lacks the column. */
  cell(column: string): string;
}

const columnName = (cell: string) => cell.trim().toLowerCase();
const isPadded = (cells: string[]) => cells.length > 1 && cells.slice(1).every((cell) => cell.startsWith(' '));

/** Finds the first line that, split by one of the usual delimiters, has all the `required` columns. */
export function findHeader(text: string, required: readonly string[]): CsvHeader | null {
  const linesAbove: number[] = [];
  let line = 0;
  for (const match of text.slice(0, HEADER_REACH.characters).matchAll(/([^\r\n]*)(\r*\n|\r|$)/g)) {
    const [whole, content = '', lineEnd] = match;
    if (++line > HEADER_REACH.lines) break;
    for (const delimiter of DELIMITERS) {
      const cells = Papa.parse<string[]>(content, { delimiter }).data[0] ?? [];
      const columns = cells.map((cell) => columnName(cell).replace(/^"(.*)"$/, '$1'));
      if (!required.every((name) => columns.includes(name))) continue;
      const newline = lineEnd === '\r' ? '\r' : '\n';
      return {
        columns,
        delimiter,
        newline,
        isPadded: isPadded(cells),
        line,
        end: match.index + whole.length,
        linesAbove,
      };
    }
    if (/[^\s,;|"]/.test(content) && !/^"?sep=/i.test(content)) linesAbove.push(line);
  }
  return null;
}

/** Hands over each row that can be read with certainty, and reports every other that isn't blank as skipped. */
export function readRows(text: string, header: CsvHeader, collector: Collector, onRow: (row: CsvRow) => void): void {
  const { columns } = header;
  const named = columns.filter(Boolean);
  if (new Set(named).size < named.length)
    throw new StrongroomError('unreadable_file', `The header on line ${header.line} names a column twice.`);
  for (const line of header.linesAbove) collector.skip(`line ${line}`, 'The line is above the header row.');

  let followsBrokenRow = false;
  splitRows(text, header, (line, cells) => {
    const where = `line ${line}`;
    if (!cells) {
      followsBrokenRow = true;
      collector.skip(where, 'A quote in this row is not closed, or has text after it.');
    } else if (cells.every((cell) => cell.trim() === '')) {
      return;
    } else if (header.isPadded && isPadded(cells)) {
      throw new StrongroomError(
        'unreadable_file',
        `A space follows each separator on ${where}, and may or may not be part of the password. Remove those spaces, or export again.`,
      );
    } else if (followsBrokenRow && cells.length < named.length - 1) {
      collector.skip(where, 'The line seems to belong to the row with a broken quote above it.');
    } else if (cells.some((cell, index) => cell !== '' && !columns[index])) {
      collector.skip(where, 'The row has a value outside the named columns. A value may be missing its quotes.');
    } else if (columns.every((name, index) => columnName(cells[index] ?? '') === name)) {
      collector.skip(where, 'The row repeats the header.');
    } else {
      followsBrokenRow = false;
      onRow({ where, cell: (column) => cells[columns.indexOf(column)] ?? '' });
    }
  });
}

/** A row with a broken quote is given as null, and reading resumes on its second line so that it swallows no other. */
function splitRows(text: string, header: CsvHeader, onRow: (line: number, cells: string[] | null) => void): void {
  const { delimiter, newline } = header;
  let line = header.line + 1;
  let position = header.end;
  let reread = 0;

  function advanceTo(end: number) {
    for (; position < end; position++) if (text[position] === newline) line++;
  }

  while (position < text.length) {
    // Papa Parse drops a leading byte-order mark without counting it.
    if (text[position] === '\uFEFF') position++;
    const start = position;
    let isBroken = false;
    Papa.parse<string[]>(text.slice(start), {
      delimiter,
      newline,
      fastMode: false,
      step({ data, errors, meta }, parser) {
        isBroken = errors.length > 0;
        const end = start + meta.cursor;
        if (isBroken) {
          reread += end - position;
          return parser.abort();
        }
        onRow(line, withoutLineEnd(data, text.slice(position, end), delimiter));
        advanceTo(end);
      },
    });
    if (!isBroken) return;
    if (reread > text.length + REREAD_ALLOWANCE)
      throw new StrongroomError(
        'unreadable_file',
        `Too many rows have broken quotes, such as the one on line ${line}.`,
      );
    onRow(line, null);
    advanceTo(text.indexOf(newline, position) + 1 || text.length);
  }
}

/** Splitting at `\n` leaves the `\r` of a Windows line end on an unquoted last cell. In a quoted one it is data. */
function withoutLineEnd(cells: string[], rawRow: string, delimiter: string): string[] {
  const last = cells.at(-1) ?? '';
  if (!last.endsWith('\r') || !(delimiter + rawRow.replace(/\n$/, '')).endsWith(delimiter + last)) return cells;
  let length = last.length;
  while (last[length - 1] === '\r') length--;
  return cells.with(-1, last.slice(0, length));
}
