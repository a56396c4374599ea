import { isObject } from '@/lib/items/plain-data';
import type { Importer } from '../../importer';
import { textOf } from '../../input/json';
import { csvImporter } from './table/dialect';
import type { Draft } from './table/draft';
import * as to from './table/places';

/** `jobTitle` becomes "Job title". */
function labelOf(key: string): string {
  const words = key.replace(/([a-z\d])([A-Z])/g, '$1 $2').toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** A custom field, or a section of them. */
function readExtra(draft: Draft, extra: unknown, prefix = ''): void {
  if (!isObject(extra)) return draft.field('Custom field', textOf(extra));
  if (Array.isArray(extra.sectionFields)) {
    const section = textOf(extra.sectionName);
    for (const field of extra.sectionFields) readExtra(draft, field, section && `${section}: `);
  } else if (isObject(extra.data)) {
    const value = Object.values(extra.data).map(textOf).join('\n');
    draft.field(prefix + textOf(extra.fieldName), value, extra.type !== 'text' && extra.type !== 'timestamp');
  } else draft.field('Custom field', textOf(extra));
}

/** For anything but a login, an alias or a note, the `note` column holds the whole item as JSON. */
const content = to.json((draft, members) => {
  if (!isObject(members)) return false;
  for (const [key, value] of Object.entries(members)) {
    if (key === 'note') draft.item.notes = textOf(value);
    else if (Array.isArray(value)) for (const extra of value) readExtra(draft, extra);
    else if (key !== 'cardType') draft.labelled(labelOf(key), textOf(value));
  }
  return true;
}, to.notes);

export const protonPassCsv: Importer = csvImporter('protonpass-csv', 'Proton Pass CSV', {
  signature: ['name', 'url', 'password', 'note', 'totp', 'createtime|modifytime'],
  columns: {
    type: to.type({
      login: 'login',
      alias: 'login',
      note: 'note',
      creditcard: 'card',
      identity: 'identity',
      sshkey: 'ssh-key',
    }),
    name: to.title,
    url: to.urls,
    email: to.email,
    username: to.username,
    password: to.password,
    totp: to.totp,
    createtime: to.date('createdAt'),
    modifytime: to.date('updatedAt'),
    vault: (draft, cell) => (draft.folder = [cell.trim()].filter(Boolean)),
    note: to.ignore,
  },
  finish({ draft, cell }) {
    const place = /^(?:login|alias|note|)$/i.test(cell('type').trim()) ? to.notes : content;
    place(draft, cell('note'), 'Note');
  },
});
