import type { Field, Item } from './item';
import { optionLabel, specOf } from './specs';
import { subtitleOf } from './subtitle';

const NOT_ASCII = /[\u0080-\uffff]/;

/** Latin, Greek and Cyrillic accents, and Hebrew and Arabic vowel points. In other scripts a mark is a letter. */
const ACCENTS = /[\u0300-\u036f]|[\u05b0-\u05bd]|[\u064b-\u065f]/g;

/** Letters that Unicode doesn't decompose, and the quotes that phones type. */
const PLAIN_FORMS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ħ: 'h',
  ŧ: 't',
  ı: 'i',
  ς: 'σ',
  '‘': "'",
  '’': "'",
  '“': '"',
  '”': '"',
};
const HAS_PLAIN_FORM = new RegExp(`[${Object.keys(PLAIN_FORMS).join('')}]`, 'g');

/** Removes the differences of case and accent. */
export function foldText(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase();
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(ACCENTS, '')
    .replace(HAS_PLAIN_FORM, (letter) => PLAIN_FORMS[letter] ?? letter);
}

/** Everything in the item but its secrets, folded. Line breaks keep a term from matching across two values. */
export function searchText(item: Item): string {
  // Otherwise typing a letter at a time would read a protected item out.
  if (item.guarded)
    return foldText([item.title, subtitleOf(item), ...item.urls.map(({ url }) => url), ...item.tags].join('\n'));
  let text = item.title;
  for (const spec of specOf(item.type).values) {
    const value = spec.secret ? undefined : item.values[spec.key];
    if (value) text += '\n' + (spec.options ? optionLabel(value) : value);
  }
  for (const { url } of item.urls) text += '\n' + url;
  for (const tag of item.tags) text += '\n' + tag;
  text += fieldsText(item.fields);
  if (item.variables) text += fieldsText(item.variables);
  if (item.attachments) for (const { name } of item.attachments) text += '\n' + name;
  if (item.notes) text += '\n' + item.notes;
  return foldText(text);
}

function fieldsText(fields: Field[]): string {
  let text = '';
  for (const field of fields) text += field.hidden ? '\n' + field.name : '\n' + field.name + '\n' + field.value;
  return text;
}

/** An item matches when its `searchText` includes every term. */
export function searchTerms(query: string): string[] {
  return [...new Set(foldText(query).split(/\s+/).filter(Boolean))];
}
