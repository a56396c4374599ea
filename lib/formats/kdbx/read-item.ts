import { emptyItem, newField } from '@/lib/items/create';
import type { Field, Item, ItemType } from '@/lib/items/item';
import { specOf, valueSpecOf } from '@/lib/items/specs';
import { autoTypeField, type Strings, type Version } from './database';
import { FAVOURITE_TAG, type EntryExtras, type FieldExtras } from './extras';
import { takePasskey } from './passkey';
import { SECRET_KEY, takeCode } from './read-code';
import { placeholdersIn, type References } from './references';
import { readTime, writeTime } from './times';

const URL_KEY = /^(?:URL|KP2A_URL(?:_(\d+))?)$/;
const LABELS = new Map([['UserName', 'Username']]);
/** Where a value is on show, so that a password must not be filled in. */
const OPEN_KEYS = /^(Title|UserName|URL|KP2A_URL.*)$/;

export interface Reading {
  references: References;
  now: number;
  /** Hears of each value with references, and whether they led somewhere. */
  onReference?(resolved: boolean): void;
}

/** One version of an entry as an item, without its history and attachments. */
export function readItem(version: Version, extras: EntryExtras | undefined, reading: Reading): Item {
  const { strings, kept } = workingStrings(version, reading);
  const item = emptyItem((extras?.type ?? 'login') as ItemType, reading.now);
  item.title = take(strings, 'Title');
  item.notes = take(strings, 'Notes');
  if (extras) placeExported(item, strings, extras);
  placeKnown(item, strings, extras);

  for (const [key, text] of strings) {
    if (text.value === '' && /^(UserName|Password|URL)$/.test(key)) continue;
    const hidden = text.protected || key === 'Password' || SECRET_KEY.test(key);
    item.fields.push(newField(LABELS.get(key) ?? key, text.value, hidden));
  }
  const autoType = version.autoType ? [autoTypeField('Auto-type', version.autoType)] : [];
  for (const { name, value, hidden } of [...kept, ...autoType, ...version.others])
    item.fields.push(newField(name, value, hidden));

  item.tags = readTags(version.tags, extras);
  item.createdAt = exactTime(version.createdAt, extras?.createdAt) ?? version.updatedAt ?? reading.now;
  item.updatedAt = exactTime(version.updatedAt, extras?.updatedAt) ?? item.createdAt;
  const expiresAt = version.expiresAt === undefined ? undefined : exactTime(version.expiresAt, extras?.expiresAt);
  if (expiresAt !== undefined) item.expiresAt = expiresAt;

  const isLogin = item.urls.length > 0 || item.passkeys || Object.values(item.values).some(Boolean);
  if (!extras && !isLogin && item.notes !== '') item.type = 'note';
  return item;
}

function take(strings: Strings, key: string): string {
  const value = strings.get(key)?.value ?? '';
  strings.delete(key);
  return value;
}

/** The strings with references filled in. `kept` has the other form of each such value. */
function workingStrings(version: Version, reading: Reading): { strings: Strings; kept: Version['others'] } {
  const strings = new Map(version.strings);
  const kept: Version['others'] = [];
  for (const [key, text] of version.strings) {
    if (text.literal || !text.value.includes('{') || text.value.search(placeholdersIn(key)) < 0) continue;
    const resolved = reading.references.resolve(version, key);
    reading.onReference?.(resolved !== undefined);
    if (!resolved) continue;
    const label = LABELS.get(key) ?? key;
    if (key === 'Notes' || (resolved.secret && OPEN_KEYS.test(key))) {
      kept.push({ name: `${label} (filled in)`, value: resolved.value, hidden: resolved.secret });
    } else {
      strings.set(key, { value: resolved.value, protected: text.protected || resolved.secret });
      kept.push({ name: `${label} (reference)`, value: text.value, hidden: text.protected || key === 'Password' });
    }
  }
  return { strings, kept };
}

/** Puts back what Strongroom's export spread over the strings, as far as they are still there. */
function placeExported(item: Item, strings: Strings, extras: EntryExtras): void {
  const isThere = ({ key }: { key: string }) => strings.has(key);
  const toField = ({ key, id, name = key, open }: FieldExtras): Field => {
    const hidden = !open && strings.get(key)?.protected === true;
    return { id, name, value: take(strings, key), hidden };
  };
  item.values = Object.fromEntries((extras.values ?? []).map(({ key, name }) => [name, take(strings, key)]));
  item.urls = (extras.urls ?? []).map(({ key, match }) => ({ url: take(strings, key), ...(match && { match }) }));
  item.fields = (extras.fields ?? []).filter(isThere).map(toField);
  if (extras.variables) item.variables = extras.variables.filter(isThere).map(toField);
  if (extras.conflicts) item.conflicts = extras.conflicts;
  if (extras.passwordHistory) item.passwordHistory = extras.passwordHistory;
  if (extras.passwordChangedAt !== undefined) item.passwordChangedAt = extras.passwordChangedAt;
}

function placeKnown(item: Item, strings: Strings, extras: EntryExtras | undefined): void {
  const fill = (name: string, read: () => string | undefined) => {
    const value = valueSpecOf(item.type, name) && !item.values[name] ? read() : undefined;
    if (value) item.values[name] = value;
  };
  fill('username', () => take(strings, 'UserName'));
  fill('password', () => take(strings, 'Password'));
  fill('totp', () => takeCode(strings, item.title));

  const rank = (key: string) => (key === 'URL' ? -2 : Number(URL_KEY.exec(key)?.[1] ?? -1));
  const urlKeys = specOf(item.type).hasUrls ? [...strings.keys()].filter((key) => URL_KEY.test(key)) : [];
  for (const key of urlKeys.sort((a, b) => rank(a) - rank(b))) {
    const url = take(strings, key);
    if (url) item.urls.push({ url });
  }

  const passkey = takePasskey(strings);
  const details = passkey?.id === extras?.passkey?.id ? extras?.passkey : undefined;
  const passkeys = [...(passkey ? [{ ...details, ...passkey }] : []), ...(extras?.morePasskeys ?? [])];
  if (passkeys.length > 0) item.passkeys = passkeys;
}

function readTags(tags: string[], extras: EntryExtras | undefined): string[] {
  if (!extras) return tags;
  const present = new Set(tags);
  const exported = (extras.tags ?? []).filter(({ shown }) => present.has(shown));
  for (const { shown } of exported) present.delete(shown);
  if (extras.pinned) present.delete(FAVOURITE_TAG);
  return [...exported.map(({ value }) => value), ...present];
}

/** The tag stands for the pin, unless the item had such a tag of its own. */
export function isPinned({ tags }: Version, extras: EntryExtras | undefined): boolean {
  const isOwnTag = extras?.tags?.some(({ shown }) => shown === FAVOURITE_TAG);
  return tags.includes(FAVOURITE_TAG) && (extras?.pinned === true || !isOwnTag);
}

function exactTime(shown: number | undefined, exact: number | undefined): number | undefined {
  return exact !== undefined && readTime(writeTime(exact)) === shown ? exact : shown;
}
