import { checkDepth } from '../limits';

export interface ParsedJson {
  value?: unknown;
  /** Why text that starts like JSON is not. */
  fault?: string;
}

export function parseJson(text: string): ParsedJson {
  if (!/^\s*[{[]/.test(text)) return {};
  checkNesting(text);
  try {
    return { value: JSON.parse(text) };
  } catch (error) {
    // The engine's message quotes the file, so only its position is passed on.
    const position = /at position (\d+)/.exec(String(error))?.[1];
    const place = position ? ` at line ${lineAt(text, Number(position))}` : '';
    return { fault: `The file starts like JSON but is not valid JSON${place}. It may be damaged or cut short.` };
  }
}

/** Runs before parsing, so that endless brackets are refused before they fill the memory. */
function checkNesting(text: string): void {
  let depth = 0;
  let inString = false;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === '"') inString = !inString;
    else if (inString) index += character === '\\' ? 1 : 0;
    else if (character === '{' || character === '[') checkDepth(++depth, 'data');
    else if (character === '}' || character === ']') depth--;
  }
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
