import type { ItemType } from '@/lib/items/item';
import { isObject, own } from '@/lib/items/plain-data';
import type { Importer } from '../../importer';
import { parseJson, textOf } from '../../input/json';
import { withIsoDay } from './table/dates';
import { csvImporter, type Dialect } from './table/dialect';
import type { Draft } from './table/draft';
import { namedLines } from './table/named-lines';
import * as to from './table/places';

const NOTE_URL = 'http://sn';
const FOLDER_URL = 'http://group';

const FORMS: Record<string, ItemType> = {
  'Credit Card': 'card',
  Address: 'identity',
  'SSH Key': 'ssh-key',
  Server: 'server',
};

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'", '#039': "'" };
const OFFERED_COLUMNS: Record<string, string> = { password: 'password', username: 'username', url: 'website' };

/** An export copied from LastPass's web page has HTML's escapes in it, but a password may truly hold `&amp;`. */
const offerUnescaped: Dialect['unescape'] = (cell, column, draft, options) => {
  const part = own(OFFERED_COLUMNS, column);
  const value = part ? cell.replace(/&(#?\w{2,4});/g, (whole, name: string) => own(ENTITIES, name) ?? whole) : cell;
  if (value === cell) return cell;
  const outcome = options.acceptOffers
    ? 'The plain character is taken'
    : 'It is kept unless you take the offered value';
  draft.offers.push({
    reason: `has an HTML escape in its ${part}, which LastPass may have written in place of a plain character. ${outcome}`,
    value,
  });
  return options.acceptOffers ? value : cell;
};

/** A secure note of a special kind is a form: `NoteType:Kind`, a line for each field, and last the notes. */
function readForm(draft: Draft, extra: string): void {
  const [[, kind = ''] = [], ...pairs] = namedLines(extra, ':', 'Notes');
  draft.type = own(FORMS, kind) ?? 'note';
  if (draft.type === 'note' && !/^Custom_\d+$/.test(kind)) draft.field('Kind', kind, false);
  for (const [index, [name, value]] of pairs.entries()) {
    if (name === 'Notes') draft.item.notes = value;
    else if (name !== 'Language' || index > 0) draft.labelled(name, formValue(name, value));
  }
}

/** A date is `Month,day,year` even when its parts are empty, and a phone number is JSON. */
function formValue(name: string, value: string): string {
  if (/date|birth|expir/i.test(name)) return /^,+$/.test(value) ? '' : withIsoDay(value);
  const phone = /phone|fax/i.test(name) ? parseJson(value).value : undefined;
  if (!isObject(phone) || !('num' in phone)) return value;
  return textOf(phone.num) + (phone.ext ? ` ext. ${textOf(phone.ext)}` : '');
}

const vault: Dialect = {
  signature: ['url', 'username', 'password', 'extra', 'name', 'grouping|fav'],
  unescape: offerUnescaped,
  columns: {
    name: to.title,
    url: (draft, cell) => [NOTE_URL, FOLDER_URL, 'http://'].includes(cell.trim()) || draft.url(cell),
    username: to.username,
    password: to.password,
    totp: to.totp,
    extra: to.notes,
    grouping: (draft, cell, name) => cell === '(none)' || to.folder('\\')(draft, cell, name),
    fav: to.favourite,
  },
  finish({ draft, cell }) {
    const url = cell('url').trim();
    draft.isFolder = url === FOLDER_URL && !['username', 'password', 'totp', 'extra'].some(cell);
    if (url !== NOTE_URL) return;
    draft.type = 'note';
    if (!cell('extra').startsWith('NoteType:')) return;
    draft.item.notes = '';
    readForm(draft, cell('extra'));
  },
};

/** Older releases export their form-fill profiles as a file of their own. */
const formFills: Dialect = {
  signature: ['profilename', 'profilelanguage'],
  columns: { profilename: to.title, notes: to.notes, profilelanguage: to.ignore },
};

export const lastPassCsv: Importer = csvImporter('lastpass-csv', 'LastPass CSV', vault, formFills);
