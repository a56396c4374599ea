import { emptyItem, newField } from '@/lib/items/create';
import { parseDotenv, scanDotenv, type Variable } from '@/lib/items/dotenv';
import { ITEM_LIMITS } from '@/lib/items/validate';
import { StrongroomError } from '@/lib/protocol/errors';
import type { Collector } from '../../collector';
import type { Importer } from '../../importer';
import { startOfText } from '../../input/csv-start';

const MAX_CHARACTERS = 20_000_000;

/** In an export of ours, this comment begins each item. The title is a JSON string. */
export const ITEM_HEADING = '# Strongroom item: ';

interface Section {
  line: number;
  title: string;
  comments: string[];
  variables: (Variable & { line: number })[];
}

/** One environment item, with the comments as its notes. */
export const dotenvFile: Importer = {
  format: 'dotenv',
  formatName: '.env',

  recognises(file) {
    if (file.options.columns) return false;
    const text = startOfText(file);
    if (text.startsWith(ITEM_HEADING)) return true;
    if (/^\s*(?:[<{]|sep=.?(?:[\r\n]|$))/i.test(text)) return false;
    const { variables, skipped } = parseDotenv(text);
    // A first value that is long and has many lines may end beyond what was looked at.
    const isCut = text !== file.text && /^(?:export )?\w+=["'`]/.test(text.replace(/^(?:#.*|[\r\n])+/, ''));
    return isCut || variables.length > skipped.length;
  },

  read(file, collector) {
    const text = file.text ?? '';
    if (text.length > MAX_CHARACTERS)
      throw new StrongroomError('too_large', `A .env file can have ${MAX_CHARACTERS.toLocaleString('en')} characters.`);

    let section: Section | undefined;
    for (const part of scanDotenv(text)) {
      const { line } = part;
      if ('reason' in part) {
        collector.skip(`line ${line}`, part.reason);
        continue;
      }
      const title = 'comment' in part ? headingOf(part.comment) : undefined;
      if (section && title !== undefined) addSection(section, collector);
      if (!section || title !== undefined) section = { line, title: title ?? '', comments: [], variables: [] };
      if ('name' in part) section.variables.push(part);
      else if (title === undefined) section.comments.push(part.comment);
    }
    if (section) addSection(section, collector);
  },
};

function headingOf(comment: string): string | undefined {
  if (!comment.startsWith(`${ITEM_HEADING}"`)) return undefined;
  try {
    return String(JSON.parse(comment.slice(ITEM_HEADING.length)));
  } catch {
    return undefined;
  }
}

function addSection({ line, title, comments, variables }: Section, collector: Collector): void {
  // One past the limit is enough for the item to be refused.
  const fields = variables.slice(0, ITEM_LIMITS.variables + 1).map(({ name, value }) => newField(name, value, true));
  const item = { ...emptyItem('env'), title, notes: comments.join('\n'), variables: fields };
  if (!collector.add(`line ${line}`, { item, folder: [], pinned: false })) return;

  const firstLines = new Map<string, number>();
  for (const variable of variables) {
    const first = firstLines.get(variable.name);
    if (first) collector.warn(`Line ${variable.line} sets the same name as line ${first}. Both values are kept.`);
    else firstLines.set(variable.name, variable.line);
  }
}
