import { isObject, type JsonObject } from '@/lib/items/plain-data';
import { StrongroomError } from '@/lib/protocol/errors';
import { checkCount, checkDepth } from '../limits';

/** Forty for each of the most items. Parsed, an empty one takes twenty times the memory of its text. */
const MAX_CONTAINERS = 10_000_000;

export interface ParsedJson {
  value?: unknown;
  /** Why text that starts like JSON is not. */
  fault?: string;
}

/** A number that JavaScript would round or respell, such as a card's or `1.50`, is given as the text that it was. */
export function parseJson(saved: string): ParsedJson {
  const text = unwrap(saved);
  if (!/^\s*[{[]/.test(text)) return {};
  const prepared = prepare(text);
  try {
    return { value: JSON.parse(prepared) };
  } catch (error) {
    // The engine's message quotes the file, so only its position is passed on.
    const position = /at position (\d+)/.exec(String(error))?.[1];
    const place = position ? ` at line ${lineAt(prepared, Number(position))}` : '';
    return { fault: `The file starts like JSON but is not valid JSON${place}. It may be damaged or cut short.` };
  }
}

/** Blanks the comment lines or the Markdown fence around an object. Its lines keep their numbers. */
function unwrap(text: string): string {
  const above = /^(?:\s*(?:\/\/|#|```)[^\r\n]*[\r\n]){1,20}(?=\s*\{)/.exec(text.slice(0, 4096))?.[0];
  if (!above) return text;
  const rest = text.slice(above.length).trimEnd();
  return above.replace(/[^\n]/g, '') + (rest.endsWith('```') ? rest.slice(0, -3) : rest);
}

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;

/** Quotes such numbers, and refuses endless brackets and lists before they fill the memory. */
function prepare(text: string): string {
  let done = '';
  let copied = 0;
  let containers = 0;
  /** How many entries each open list or object has so far. */
  const open: number[] = [];
  let inString = false;
  for (let index = 0; index < text.length; index++) {
    const character = text.charAt(index);
    if (character === '"') inString = !inString;
    else if (inString) index += character === '\\' ? 1 : 0;
    else if (character === '{' || character === '[') {
      checkDepth(open.push(1), 'data');
      if (++containers > MAX_CONTAINERS) throw new StrongroomError('too_large', 'The JSON has too many parts.');
    } else if (character === '}' || character === ']') open.pop();
    else if (character === ',' && open.length > 0) checkCount(++(open[open.length - 1] as number), 'items');
    else if (character === '-' || (character >= '0' && character <= '9')) {
      NUMBER.lastIndex = index;
      const number = NUMBER.exec(text)?.[0];
      if (!number) continue;
      // Some programs write every whole number with `.0`.
      if (String(Number(number)) !== number.replace(/\.0$/, '')) {
        done += `${text.slice(copied, index)}"${number}"`;
        copied = index + number.length;
      }
      index += number.length - 1;
    }
  }
  return done + text.slice(copied);
}

function lineAt(text: string, position: number): number {
  let line = 1;
  for (let index = 0; index < position; index++) if (text[index] === '\n') line++;
  return line;
}

/** A JSON value as text: a string as it is, null as empty, anything else as JSON. */
export function textOf(value: unknown): string {
  if (value === null || value === undefined) return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** A JSON value as a list: null is empty, and a lone value is a list of one. */
export function listOf(value: unknown): unknown[] {
  return (Array.isArray(value) ? value : [value]).filter((entry) => entry !== null && entry !== undefined);
}

/** A JSON value as an object: anything else is an empty one. */
export function objectOf(value: unknown): JsonObject {
  return isObject(value) ? value : {};
}

export function objectsOf(value: unknown): JsonObject[] {
  return listOf(value).filter(isObject);
}

/** In key order, so that an export gives the same result however its JSON was rewritten. */
export function membersOf(value: unknown): [string, unknown][] {
  return Object.entries(objectOf(value)).sort(([a], [b]) => (a < b ? -1 : 1));
}

/** Products write a set flag as `true` or as a number above 0. */
export function isSet(value: unknown): boolean {
  return value === true || value === 'true' || Number(textOf(value)) > 0;
}

const YEAR_10000 = 253_402_300_800_000;

/** Milliseconds since 1970, from an ISO date or a Unix time in seconds or milliseconds. The number 0 is no time. */
export function timeOf(value: unknown): number | undefined {
  const text = textOf(value);
  const number = Number(text) || NaN;
  const time = /^\d{4}-\d\d-\d\d/.test(text) ? Date.parse(text) : Math.round(number < 1e11 ? number * 1000 : number);
  return time >= 0 && time < YEAR_10000 ? time : undefined;
}
