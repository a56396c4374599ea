import { StrongroomError } from '@/lib/protocol/errors';

export interface Variable {
  name: string;
  value: string;
}

export interface ParsedDotenv {
  /** In the file's order. A name that is set twice appears twice. */
  variables: Variable[];
  /** Every line that is not blank, a comment or part of a variable. A reason never quotes the line. */
  skipped: { line: number; reason: string }[];
}

/** What a file has at one line. A comment that follows a value comes after it, led by the variable's name. */
export type DotenvPart = { line: number } & (Variable | { comment: string } | { reason: string });

const NAME = /^[\p{L}\p{N}_.:-]+$/u;
const ASSIGNMENT = /^\s*(?:export\s+)?([^\s=]+)\s*=/;
const BLANK_OR_COMMENT = /^\s*(?:#|$)/;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', '"': '"', '\\': '\\', $: '$', '`': '`' };

/**
 * Single quotes and backticks are literal; double quotes know `\n`, `\r`, `\"`, `\\`, `\$` and an escaped backtick.
 * Any of them may span lines. As in a shell, `#` starts a comment only after white space, so an unquoted password
 * that holds one is not cut short. `$NAME` is never expanded.
 */
export function parseDotenv(text: string): ParsedDotenv {
  const parsed: ParsedDotenv = { variables: [], skipped: [] };
  for (const part of scanDotenv(text)) {
    if ('reason' in part) parsed.skipped.push(part);
    else if ('name' in part) parsed.variables.push({ name: part.name, value: part.value });
  }
  return parsed;
}

/** Reads as `parseDotenv` does, and gives the comments too, each with its `#`. */
export function* scanDotenv(text: string): Generator<DotenvPart> {
  const lines = text.replace(/^\uFEFF/, '').split(/\r\n|\r|\n/);
  for (let index = 0; index < lines.length; index++) {
    const line = index + 1;
    let rest = lines[index] ?? '';
    if (!BLANK_OR_COMMENT.test(rest)) {
      const read = readVariable(lines, index);
      if ('reason' in read) {
        yield { line, reason: read.reason };
        continue;
      }
      yield { line, name: read.name, value: read.value };
      index = read.lastIndex;
      rest = read.after.trim() && `${read.name} ${read.after.trim()}`;
    }
    if (rest.trim() !== '') yield { line, comment: rest.trim() };
  }
}

export function isVariableName(name: string): boolean {
  return NAME.test(name);
}

interface Assignment extends Variable {
  lastIndex: number;
  /** What follows the value on its last line. */
  after: string;
}

function readVariable(lines: string[], first: number): Assignment | { reason: string } {
  const line = lines[first] ?? '';
  const [head, name] = ASSIGNMENT.exec(line) ?? [];
  if (!head || !name) return { reason: 'The line is not of the form NAME=value.' };
  if (!NAME.test(name)) return { reason: 'The name has a character that a variable name can’t have.' };

  const rest = line.slice(head.length);
  const quote = rest.trimStart().charAt(0);
  if (quote !== '"' && quote !== "'" && quote !== '`') {
    const value = rest.replace(/\s#.*/s, '');
    return { name, value: value.trim(), lastIndex: first, after: rest.slice(value.length) };
  }

  const parts: string[] = [];
  for (let index = first; index < lines.length; index++) {
    const part = index === first ? rest.trimStart().slice(1) : (lines[index] ?? '');
    const end = closingQuoteIn(part, quote);
    if (end === -1) {
      parts.push(part);
    } else if (BLANK_OR_COMMENT.test(part.slice(end + 1))) {
      const value = [...parts, part.slice(0, end)].join('\n');
      return { name, value: quote === '"' ? unescape(value) : value, lastIndex: index, after: part.slice(end + 1) };
    } else {
      if (index === first) return { reason: 'There is text after the closing quote.' };
      break;
    }
  }
  return { reason: 'The quote is never closed.' };
}

function closingQuoteIn(text: string, quote: string): number {
  for (let index = 0; index < text.length; index++) {
    if (text[index] === quote) return index;
    if (quote === '"' && text[index] === '\\') index++;
  }
  return -1;
}

function unescape(text: string): string {
  return text.replace(/\\(.)/g, (whole, character: string) => ESCAPES[character] ?? whole);
}

/** `parseDotenv` reads the result back exactly. Throws for a name that no `.env` file can hold. */
export function formatDotenv(variables: readonly Variable[]): string {
  return variables
    .map(({ name, value }, index) => {
      if (NAME.test(name)) return `${name}=${quoted(value)}\n`;
      const message = `The name of variable ${index + 1} may hold only letters, digits and the signs _ . : and -.`;
      throw new StrongroomError('invalid_input', message);
    })
    .join('');
}

/** Prefers single quotes, which shells and other readers also take literally. */
function quoted(value: string): string {
  if (/^[\w.,:/@%+=-]*$/.test(value)) return value;
  if (!/['\r]/.test(value)) return `'${value}'`;
  return `"${value
    .replace(/["\\$`]/g, '\\$&')
    .replaceAll('\n', '\\n')
    .replaceAll('\r', '\\r')}"`;
}

/** Whether shells and the usual libraries all take the value, as `formatDotenv` writes it, for the same text. */
export function isPortableValue(value: string): boolean {
  if (value.includes('\0')) return false;
  // In single quotes some libraries still expand `${NAME}`, or take a backslash for an escape.
  return quoted(value).startsWith('"') ? !/["\\$`\r\n]/.test(value) : !/\$\{|\\\\|\\$/.test(value);
}
