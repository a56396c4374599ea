import { utf8 } from '@/lib/crypto/bytes';
import type { Item } from '@/lib/items/item';
import type { Exporter } from '../exporter';
import { IMPORT_LIMITS } from '../limits';
import { allPaths, COMES_BACK, jsonList, notesOn, pathIn, type NoteCheck } from './bitwarden-cxf-parts';
import { carrierOf, usablePasskeys, writeBitwardenItem, type BitwardenItem } from './bitwarden-item';

/** Bitwarden's server limits a value's encrypted text to 1,000, 5,000 or 10,000 characters. These many bytes fit. */
const MOST_BYTES = { short: 687, field: 3695, notes: 7439 };
const KEPT_PASSWORDS = 5;

function isTooLong(item: Item, { name, notes, fields }: BitwardenItem): boolean {
  const exceeds = (most: number) => (text?: string | null) => utf8(text ?? '').length > most;
  return (
    [name, item.values.username, item.values.totp, ...fields.map((field) => field.name)].some(
      exceeds(MOST_BYTES.short),
    ) ||
    [item.values.password, ...fields.map(({ value }) => value)].some(exceeds(MOST_BYTES.field)) ||
    [notes, ...item.urls.map(({ url }) => url)].some(exceeds(MOST_BYTES.notes))
  );
}

const CHECKS: NoteCheck<BitwardenItem>[] = [
  [
    `Bitwarden lacks these items’ types, or needs more of an SSH key, so they become logins or secure notes with fields. ${COMES_BACK}`,
    ({ item }) => carrierOf(item).type !== item.type,
  ],
  [
    `Tags, expiry dates and values that Bitwarden has no place for become custom fields. ${COMES_BACK}`,
    ({ item }, { strongroom }) =>
      carrierOf(item).type === item.type && strongroom?.roles.some((role) => role !== 'field'),
  ],
  [
    `Bitwarden reads only a login’s P-256 passkeys, and not their extensions. ${COMES_BACK}`,
    ({ item }) =>
      item.passkeys?.some(({ extensions }) => extensions) || usablePasskeys(item).length < (item.passkeys?.length ?? 0),
  ],
  [
    `Bitwarden keeps only the newest ${KEPT_PASSWORDS} of the earlier passwords in the file.`,
    ({ item }) => (item.passwordHistory?.length ?? 0) > KEPT_PASSWORDS,
  ],
  [
    'Items in the trash are marked as deleted, but another manager may show them as ordinary items.',
    ({ item }) => item.trashedAt !== undefined,
  ],
  [
    'Bitwarden may refuse the file over these items’ length: it takes about 7,400 bytes of notes, 3,600 in a field and 680 in a name.',
    ({ item }, written) => isTooLong(item, written),
  ],
];

/** The unencrypted JSON of a personal vault. Bitwarden ignores the members named `strongroom`. */
export const bitwardenExporter: Exporter = {
  notes(vaults) {
    const notes = notesOn(vaults, (entry) => writeBitwardenItem(entry, null), CHECKS, IMPORT_LIMITS.depth);
    const items = allPaths(vaults, IMPORT_LIMITS.depth).filter((path) => path.at(-1)?.includes('/'));
    const text = `Bitwarden takes the “/” in these folders’ names for another level. ${COMES_BACK}`;
    return items.length > 0 ? [...notes, { text, items: items.map((path) => path.join(' / ')) }] : notes;
  },

  async *write(vaults) {
    const ids = new Map<string, string>();
    const folders = allPaths(vaults, IMPORT_LIMITS.depth).map((path) => {
      const id = crypto.randomUUID();
      ids.set(JSON.stringify(path), id);
      const isMisread = path.some((name) => name.includes('/') || name !== name.trim());
      return { id, name: path.join('/'), ...(isMisread && { strongroom: { path } }) };
    });
    function* items() {
      for (const vault of vaults)
        for (const entry of vault.entries)
          yield writeBitwardenItem(
            entry,
            ids.get(JSON.stringify(pathIn(vaults, vault, entry.folder, IMPORT_LIMITS.depth))) ?? null,
          );
    }
    yield* jsonList('{"encrypted":false,"folders":[', folders, '],');
    yield* jsonList('"items":[', items(), ']}\n');
  },
};
