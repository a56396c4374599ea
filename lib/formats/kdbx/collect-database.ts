import { emptyItem, newField } from '@/lib/items/create';
import type { Collector } from '../collector';
import { checkDepth } from '../limits';
import type { ImportEntry } from '../types';
import type { Database, Entry, Group, Version } from './database';
import { readEntryExtras, readGroupExtras, type EntryExtras } from './extras';
import { allFiles, withHistory } from './read-history';
import { isPinned, readItem, type Reading } from './read-item';
import { References } from './references';

/** What a group hands down to its entries. */
interface Place {
  /** In the recycle bin, from the bin down. */
  path: string[];
  trashed: boolean;
  tags: string[];
  autoType: string;
}

const MAX_CARRIED_NOTES = 4000;
const TOP: Place = { path: [], trashed: false, tags: [], autoType: '' };

export interface Source {
  /** Whether the user can open the file and see its lines. */
  hasLines: boolean;
  /** Sees the size of whatever is copied to several items. */
  count(bytes: number): void;
}

/** Hands a database's groups and entries to the collector. */
export function collectDatabase(database: Database, collector: Collector, { hasLines, count }: Source): void {
  const now = Date.now();
  const places = placesOf(database, count);
  const placeOf = (group: Group) => places.get(group) ?? TOP;
  const placesById = new Map(database.groups.map((group) => [group.id, placeOf(group)]));
  placesById.delete('');
  for (const { path, trashed } of places.values()) if (!trashed) collector.addFolder(path);

  const extras = new Map<Version, EntryExtras>();
  for (const entry of database.entries) {
    for (const version of [entry, ...entry.history]) {
      // KeePassXC leaves the extras out of the versions that it adds to the history.
      const isBorrowed = version.extras === '';
      const json = version.extras || entry.extras;
      count(json.length);
      const found = readEntryExtras(json);
      if (!found) continue;
      extras.set(version, isBorrowed ? { ...found, role: undefined } : found);
      restoreExact(version, found);
    }
  }
  const reading: Reading = { references: new References(database.entries, count), now };
  let filledIn = 0;

  // A folder has no notes. A group's go to its first entry, or else to a note of their own.
  const unplacedNotes = new Set(database.groups.filter(({ notes }) => notes.trim() !== ''));
  function notesToCarry(own: Group): Group[] {
    const groups: Group[] = [];
    for (let group: Group | undefined = own; group; group = group.parent) {
      const fits = group.notes.length <= MAX_CARRIED_NOTES && placeOf(group).trashed === placeOf(own).trashed;
      if (fits && unplacedNotes.has(group)) groups.push(group);
    }
    return groups;
  }

  function toEntry(entry: Entry, warn: (message: string) => void): ImportEntry {
    const place = placeOf(entry.group);
    const own = extras.get(entry);
    for (const version of [entry, ...entry.history]) {
      count(place.autoType.length + place.tags.reduce((sum, tag) => sum + tag.length + 16, 0));
      version.autoType ||= place.autoType;
      version.tags = [...version.tags, ...place.tags];
    }
    const onReference = (resolved: boolean) =>
      resolved ? filledIn++ : warn('a reference to another field can’t be followed, and is kept as text.');
    const history = entry.history.filter(({ fault }) => !fault);
    if (history.length < entry.history.length) warn('an earlier version can’t be read, and is left out.');
    if (entry.files.some(({ bytes }) => !bytes)) warn('an attachment’s content is missing or damaged in the file.');

    const item = withHistory(
      readItem(entry, own, { ...reading, onReference }),
      history.map((old) => ({ item: readItem(old, extras.get(old), reading), role: extras.get(old)?.role })),
    );
    if (item.passwordHistory && !own) item.type = 'login';
    const files = allFiles(entry, history, count);
    const result = { item, folder: place.path, pinned: isPinned(entry, own), ...(files.length > 0 && { files }) };
    if (!place.trashed) return result;

    item.trashedAt = now;
    if (place.path.length > 0) item.fields.push(newField('Deleted group', place.path.join(' / ')));
    const previous = placesById.get(entry.previousGroupId);
    return { ...result, folder: previous?.trashed === false ? previous.path : (own?.folder ?? []) };
  }

  database.entries.forEach((entry, index) => {
    const where = hasLines ? `line ${entry.line}` : `item ${index + 1}`;
    const warn = (message: string) => collector.warn(`In ${collector.within}${where}: ${message}`);
    if (entry.fault) return collector.skip(where, entry.fault);
    const result = toEntry(entry, warn);
    const carried = notesToCarry(entry.group);
    for (const group of carried) result.item.fields.push(newField(notesTitle(group), group.notes, true));
    if (!collector.add(where, result)) return;
    for (const group of carried) {
      unplacedNotes.delete(group);
      collector.warn(
        `The notes of the group “${nameOf(group)}” are in a field of “${collector.entries.at(-1)?.item.title}”.`,
      );
    }
  });

  database.groups.forEach((group, index) => {
    if (!unplacedNotes.has(group)) return;
    const { path, trashed } = placeOf(group);
    const item = { ...emptyItem('note', now), title: notesTitle(group), notes: group.notes };
    const entry = trashed ? { item: { ...item, trashedAt: now }, folder: [] } : { item, folder: path };
    collector.add(hasLines ? `line ${group.line}` : `group ${index + 1}`, { ...entry, pinned: false });
  });

  if (filledIn > 0)
    collector.warn(
      `Values that refer to other fields were filled in (${filledIn.toLocaleString('en')}), and no longer follow them. ` +
        'Each reference is kept in its item.',
    );
  if (database.hasMaskedValues)
    collector.warn(
      'The XML marks values as encrypted, which KeePass’s own export never does. They were taken as they stand: ' +
        'check some passwords, or import the .kdbx file instead.',
    );
}

/** Groups come each after its parent. The root is no folder. */
function placesOf({ groups, binId }: Database, count: Source['count']): Map<Group, Place> {
  const places = new Map<Group, Place>();
  const hasOneRoot = groups.filter(({ parent }) => !parent).length === 1;
  for (const group of groups) {
    const above = (group.parent && places.get(group.parent)) ?? TOP;
    const isRoot = !group.parent && hasOneRoot;
    const isBin = !isRoot && binId !== '' && group.id === binId;
    const path = isRoot || isBin ? [] : [...above.path, nameOf(group)];
    checkDepth(path.length, 'folders');
    count(above.tags.length * 16);
    places.set(group, {
      path,
      trashed: above.trashed || isBin,
      tags: [...above.tags, ...group.tags],
      autoType: group.autoType || above.autoType,
    });
  }
  return places;
}

function notesTitle(group: Group): string {
  return `Notes of the group ${nameOf(group).slice(0, 200)}`;
}

function nameOf({ name, extras }: Group): string {
  const exact = readGroupExtras(extras);
  return (exact?.shown === name ? exact.value : name).trim() || 'Unnamed group';
}

/** Gives an entry from Strongroom's export its exact values back, wherever KeePass has not changed them. */
function restoreExact(version: Version, extras: EntryExtras): void {
  for (const { key, shown, value } of extras.exact ?? []) {
    const text = version.strings.get(key);
    if (text?.value === shown) version.strings.set(key, { ...text, value, literal: true });
  }
  if (!extras.files) return;
  const names = new Map(extras.files.map(({ shown, value }) => [shown, value]));
  for (const file of version.files) file.name = names.get(file.name) ?? file.name;
}
