import { isBlank, type CsvLayout } from '../../../input/csv';
import { csvStart, startOfText } from '../../../input/csv-start';
import type { ImportFile } from '../../../input/file';
import { roleOfName } from './column-names';
import { isAddress, isEmail, share } from './guess-roles';

const JSON_OR_MARKUP = /^\s*(?:\{\s*["'}\w/]|\[\s*(?:["'{[\]]|[\d-][\d.]*\s*[,\]])|<[?!a-z])/i;
const SURE_NAME = /^(?:name|title|username|url)$/i;
const CONTROL = /(?![\t\r\n])\p{Cc}/gu;

/** False for JSON, XML and binary data, sound or broken. */
export function mayBeTable(file: ImportFile): boolean {
  const text = startOfText(file);
  return text !== '' && !JSON_OR_MARKUP.test(text) && (text.match(CONTROL)?.length ?? 0) <= text.length / 50;
}

const isSiteOrEmail = (cell: string) => isAddress(cell) || isEmail(cell);

/** Whether the cells name columns, as opposed to a row in which the password is "password". */
export function isHeaderRow(cells: string[]): boolean {
  const roles = new Set(cells.flatMap((cell) => roleOfName(cell)?.role ?? []));
  return (roles.size > 1 || (roles.has('password') && cells.length < 4)) && !cells.some(isSiteOrEmail);
}

/** The layout of a table of no known format, if the file plainly is one. */
export function guessLayout(file: ImportFile): CsvLayout | undefined {
  if (!mayBeTable(file)) return undefined;
  const { headers, bare, rows } = csvStart(file);
  const named = headers.find(({ names }) => isHeaderRow(names));
  if (named) return named;
  if (!isTabular(rows)) return undefined;

  // A header in words that are mostly unknown has one sure name, or no address where the rows under it have them.
  const [first = [], ...rest] = rows;
  const isUnlikeRest =
    !first.some((cell) => isSiteOrEmail(cell) || /[\d@]/.test(cell)) &&
    first.some((cell, index) => SURE_NAME.test(cell) || (!isBlank(cell) && share(rest, index, isSiteOrEmail) > 0.8));
  return isUnlikeRest ? layoutOf(file, true) : bare;
}

/** The layout when the user has said whether there is a header. */
export function layoutOf(file: ImportFile, hasHeader: boolean): CsvLayout {
  const { headers, bare, rows } = csvStart(file);
  if (!hasHeader) return bare;
  const named =
    headers.find(({ names }) => isHeaderRow(names)) ??
    headers.find(({ delimiter, line }) => delimiter === bare.delimiter && line === bare.line + 1);
  if (named) return named;
  const start = (file.text ?? '').indexOf(bare.newline, bare.start) + 1 || (file.text ?? '').length;
  return { ...bare, start, line: bare.line + 1, names: (rows[0] ?? []).map((name) => name.trim()) };
}

/** Prose has commas too, but a space follows them, and its lines differ in how many. */
function isTabular(rows: string[][]): boolean {
  const split = rows.filter((cells) => cells.length > 1);
  const later = split.flatMap((cells) => cells.slice(1)).filter((cell) => !isBlank(cell));
  const spaced = later.filter((cell) => cell.startsWith(' '));
  if (split.length <= rows.length / 2 || spaced.length >= later.length / 2) return false;
  if (split.some((cells) => cells.some(isSiteOrEmail))) return true;
  const width = split[Math.floor(split.length / 2)]?.length ?? 0;
  const regular = split.filter((cells) => cells.length === width).length;
  return regular > rows.length / 2 && (regular > 1 || width > 2);
}
