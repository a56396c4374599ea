import type { ItemType } from '@/lib/items/item';
import { own } from '@/lib/items/plain-data';
import { nameKey } from '../../../input/csv';
import { parseJson } from '../../../input/json';
import type { DateKey, Draft } from './draft';

/** Puts a cell that isn't empty into the item. `name` is its column's, as the file spells it. */
export type Place = (draft: Draft, cell: string, name: string) => void;

const YES = /^(?:1(?:\.0+)?|true|yes|y|x|on|wahr|ja|vrai|oui|verdadero|verdadeiro|vero|waar|s[iíì]|sim|да|истина)$/i;
const NO = /^(?:0(?:\.0+)?|false|no|n|off|falsch|nein|faux|non|falso|onwaar|nee|não|нет|ложь|)$/i;

export function splitNames(cell: string, separator: string | RegExp): string[] {
  return cell
    .split(separator)
    .map((name) => name.trim())
    .filter(Boolean);
}

export const ignore: Place = () => undefined;
export const title: Place = (draft, cell, name) => draft.text('title', cell, name);
export const notes: Place = (draft, cell, name) => draft.text('notes', cell, name);
export const url: Place = (draft, cell) => draft.url(cell);
export const labelled: Place = (draft, cell, name) => draft.labelled(name, cell);

/** A comma, semicolon or space parts two addresses only where the next one plainly begins. */
export const urls: Place = (draft, cell) => {
  for (const address of cell.split(/[\r\n]|[,; ] ?(?=[a-z]{2,20}:\/\/)|, ?(?=[a-z\d-]{1,63}\.[a-z\d-]{2})/i))
    draft.url(address);
};

/** `label` names the custom field that the value becomes if its place is taken. */
export function value(key: string, label?: string): Place {
  return (draft, cell) => draft.value(key, cell, label);
}

export const username: Place = value('username');
export const email: Place = value('email');
export const password: Place = value('password');
export const totp: Place = value('totp');

export function openField(label: string): Place {
  return (draft, cell) => draft.field(label, cell, false);
}

export function hiddenField(label: string): Place {
  return (draft, cell) => draft.field(label, cell);
}

export function folder(separator: string | RegExp): Place {
  return (draft, cell, name) => {
    if (draft.folder.length === 0) draft.folder = splitNames(cell, separator);
    else draft.field(name, cell, false);
  };
}

export function tags(separator: string | RegExp): Place {
  return (draft, cell) => {
    draft.item.tags = draft.item.tags.concat(splitNames(cell, separator));
  };
}

export function date(key: DateKey): Place {
  return (draft, cell, name) => draft.date(key, cell, name);
}

/** A cell that says neither yes nor no is kept as a custom field. */
export function flag(onYes: (draft: Draft) => void): Place {
  return (draft, cell, name) => {
    if (YES.test(cell.trim())) onYes(draft);
    else if (!NO.test(cell.trim())) draft.field(name, cell);
  };
}

export const favourite: Place = flag((draft) => (draft.pinned = true));

/** `types` is keyed by `nameKey`. Any other kind is kept as a custom field. */
export function type(types: Record<string, ItemType>): Place {
  return (draft, cell) => {
    draft.type = own(types, nameKey(cell));
    if (!draft.type) draft.field('Kind', cell, false);
  };
}

/** For a cell that holds JSON. If it doesn't, or `read` returns false, the cell goes to `otherwise` as it is. */
export function json(read: (draft: Draft, content: unknown) => boolean, otherwise: Place = labelled): Place {
  return (draft, cell, name) => {
    const content = parseJson(cell).value;
    if (content === undefined || !read(draft, content)) otherwise(draft, cell, name);
  };
}
