import Papa from 'papaparse';
import { DELIMITERS, isBlank, isPadded, type CsvLayout } from './csv';
import type { ImportFile } from './file';

/** How much of a file is looked at to recognise it. */
const REACH = { characters: 64 * 1024, lines: 50, rows: 100 };

/** A line with this many values is no title, so the header can't be below it. */
const ROW_CELLS = 4;

/** A line that a spreadsheet reads as the name of the delimiter. */
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t]*$/i;

/** What the start of a file looks like as a table. */
export interface CsvStart {
  /** Each line that may be the header, split by each delimiter, from the top. */
  headers: CsvLayout[];
  /** The likeliest reading if there is no header. */
  bare: CsvLayout;
  /** The first rows of that reading. */
  rows: string[][];
}

interface Line {
  content: string;
  number: number;
  start: number;
  end: number;
  newline: CsvLayout['newline'];
}

const starts = new WeakMap<ImportFile, CsvStart>();

export function startOfText(file: ImportFile): string {
  return (file.text ?? '').slice(0, REACH.characters);
}

/** Worked out once for a file, however many importers ask. */
export function csvStart(file: ImportFile): CsvStart {
  const known = starts.get(file);
  if (known) return known;

  const text = startOfText(file);
  const lines = filledLines(text);
  const named = SEPARATOR_LINE.exec(lines[0]?.content ?? '')?.[1];
  if (named) lines.shift();
  const delimiters = named && !Papa.BAD_DELIMITERS.includes(named) ? [named] : DELIMITERS;

  const readings = delimiters.map((delimiter) => {
    const bare = bareLayout(text, lines, delimiter);
    return { bare, rows: firstRows(text, bare) };
  });
  const best = readings.reduce((a, b) => (tableScore(b.rows) > tableScore(a.rows) ? b : a));
  const start = { ...best, headers: possibleHeaders(lines, named ? [...delimiters, ...DELIMITERS] : delimiters) };
  starts.set(file, start);
  return start;
}

/** The sound rows that are not blank, from the start of the text. */
export function firstRows(text: string, { delimiter, newline, start }: CsvLayout): string[][] {
  const sample = text.slice(start, start + REACH.characters);
  const { data, errors } = Papa.parse<string[]>(sample, { delimiter, newline, preview: REACH.rows });
  const broken = new Set(errors.map(({ row }) => row));
  return data
    .filter((cells, index) => !broken.has(index) && !cells.every(isBlank))
    .map((cells) => cells.with(-1, (cells.at(-1) ?? '').replace(/\r{1,2}$/, '')));
}

function filledLines(text: string): Line[] {
  const lines: Line[] = [];
  let number = 0;
  for (const { 0: whole, 1: content = '', 2: end, index } of text.matchAll(/([^\r\n]*)(\r{0,2}\n|\r|$)/g)) {
    number++;
    if (!/[^\s,;|"]/.test(content)) continue;
    lines.push({ content, number, start: index, end: index + whole.length, newline: end === '\r' ? '\r' : '\n' });
    if (lines.length === REACH.lines) break;
  }
  return lines;
}

const cellsOf = (line: Line, delimiter: string) => Papa.parse<string[]>(line.content, { delimiter }).data[0] ?? [];

/** In a sentence, a space follows the comma. */
const countValues = (cells: string[]) => cells.filter((cell) => !isBlank(cell) && !cell.startsWith(' ')).length;

function possibleHeaders(lines: Line[], delimiters: string[]): CsvLayout[] {
  const headers: CsvLayout[] = [];
  for (const [index, line] of lines.entries()) {
    const linesAbove = lines.slice(0, index).map(({ number }) => number);
    let isRow = false;
    for (const delimiter of delimiters) {
      const cells = cellsOf(line, delimiter);
      const all = cells.map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
      const names = all.slice(0, all.findLastIndex(Boolean) + 1);
      const place = { start: line.end, line: line.number + 1, linesAbove };
      const filler = DELIMITERS.find((other) => other !== delimiter && line.content.endsWith(other));
      if (names.length > 1)
        headers.push({ delimiter, newline: line.newline, ...place, names, isPadded: isPadded(cells), filler });
      isRow ||= countValues(cells) >= ROW_CELLS;
    }
    if (isRow) break;
  }
  return headers;
}

/** The table begins at the first line with a quote or several values, and failing that at the top. */
function bareLayout(text: string, lines: Line[], delimiter: string): CsvLayout {
  const begins = (line: Line) => {
    const cells = cellsOf(line, delimiter);
    return line.content.startsWith('"') || countValues(cells) > 1 || (isPadded(cells) && cells.length >= ROW_CELLS);
  };
  const index = Math.max(lines.findIndex(begins), 0);
  const first = lines[index];
  const { start = 0, number = 1 } = first ?? {};
  const unquoted = text.slice(start).replace(/"[^"]*"/g, '');
  return {
    delimiter,
    newline: unquoted.includes('\r') && !unquoted.includes('\n') ? '\r' : '\n',
    start,
    line: number,
    linesAbove: lines.slice(0, index).map((line) => line.number),
    names: [],
    isPadded: first !== undefined && isPadded(cellsOf(first, delimiter)),
  };
}

/** Highest for the delimiter that most rows have many of. One that only some passwords hold scores little. */
function tableScore(rows: string[][]): number {
  const widths = rows.map((cells) => cells.length).sort((a, b) => a - b);
  const median = widths[Math.floor(widths.length / 2)] ?? 1;
  return widths.reduce((score, width) => score + Math.min(width, median) - 1, 0);
}
