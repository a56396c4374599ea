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
  const lines = text.replace(/^\uFEFF/, '').split(/\r\n|\r|\n/);
  const parsed: ParsedDotenv = { variables: [], skipped: [] };
  for (let index = 0; index < lines.length; index++) {
    if (BLANK_OR_COMMENT.test(lines[index] ?? '')) continue;
    const read = readVariable(lines, index);
    if ('reason' in read) {
      parsed.skipped.push({ line: index + 1, reason: read.reason });
    } else {
      parsed.variables.push({ name: read.name, value: read.value });
      index = read.lastIndex;
    }
  }
  return parsed;
}

function readVariable(lines: string[], first: number): (Variable & { lastIndex: number }) | { reason: string } {
  const line = lines[first] ?? '';
  const [head, name] = ASSIGNMENT.exec(line) ?? [];
  if (!head || !name) return { reason: 'The line is not of the form NAME=value.' };
  if (!NAME.test(name)) return { reason: 'The name has a character that a variable name can’t have.' };

  const rest = line.slice(head.length);
  const quote = rest.trimStart().charAt(0);
  if (quote !== '"' && quote !== "'" && quote !== '`')
    return { name, value: rest.replace(/\s#.*/s, '').trim(), lastIndex: first };

  const parts: string[] = [];
  for (let index = first; index < lines.length; index++) {
    const part = index === first ? rest.trimStart().slice(1) : (lines[index] ?? '');
    const end = closingQuoteIn(part, quote);
    if (end === -1) {
      parts.push(part);
    } else if (BLANK_OR_COMMENT.test(part.slice(end + 1))) {
      const value = [...parts, part.slice(0, end)].join('\n');
      return { name, value: quote === '"' ? unescape(value) : value, lastIndex: index };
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
