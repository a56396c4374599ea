import type { ExportEntry, ExportNote, ExportVault } from '../exporter';
import { layOutItem, type Layout } from '../kdbx/lay-out-item';
import { hasPlaceholder } from '../kdbx/references';
import { groupPath } from '../kdbx/write-database';
import { shownName, shownValue } from '../kdbx/xml-text';

const BACK = 'Importing the file into Strongroom brings';

/** Each gives true for the whole item, or the names of the fields that it applies to. */
const CHECKS: [string, (entry: ExportEntry, layout: Layout) => boolean | string[]][] = [
  [
    `KeePass has one kind of entry, so these show as entries with fields. ${BACK} their type back.`,
    ({ item }) => item.type !== 'login' && item.type !== 'note',
  ],
  [
    `KeePass can’t hold some characters of these values, and shows \ufffd for them. ${BACK} them back.`,
    (_, { extras }) => (extras.exact ?? []).filter(({ value }) => shownValue(value) !== value).map(({ key }) => key),
  ],
  [
    'KeePass takes text such as {TITLE} or {REF:…} in these values for a placeholder, and replaces it when it copies them.',
    (_, { extras }) => (extras.exact ?? []).filter(({ value }) => hasPlaceholder(value)).map(({ key }) => key),
  ],
  [
    `Names of fields, tags or attachments that are repeated, or have characters that KeePass can’t hold, are changed. ${BACK} them back.`,
    ({ files }, { extras: { fields = [], variables = [], tags = [] } }) =>
      [...fields, ...variables].some(({ name }) => name !== undefined) ||
      tags.some(({ shown, value }) => shown !== value) ||
      new Set(files.map(({ name }) => name).filter((name) => shownName(name) === name)).size < files.length,
  ],
  [
    'KeePassXC can’t make these one-time codes. Their secrets are in a protected field.',
    (_, { extras }) => extras.values?.some(({ key, name }) => name === 'totp' && key !== 'otp') ?? false,
  ],
  [
    `KeePassXC uses one passkey an entry, and won’t see the others. ${BACK} them back.`,
    (_, { extras }) => extras.morePasskeys !== undefined,
  ],
  [
    `KeePass doesn’t follow the rules for which pages a website stands for. ${BACK} them back.`,
    ({ item }) => item.urls.some(({ match = 'domain' }) => match !== 'domain'),
  ],
  [
    `KeePass doesn’t show the other value of a conflict. ${BACK} it back.`,
    ({ item }) => (item.conflicts ?? []).length > 0,
  ],
];

export function kdbxNotes(vaults: ExportVault[]): ExportNote[] {
  const checks = CHECKS.map(([text, applies]) => ({ text, applies, items: [] as string[] }));
  for (const entry of vaults.flatMap(({ entries }) => entries)) {
    const layout = layOutItem(entry.item);
    for (const { applies, items } of checks) {
      const found = applies(entry, layout);
      if (found === true) items.push(entry.item.title);
      else if (found) for (const field of found) items.push(`${entry.item.title} (${field})`);
    }
  }

  const folders = vaults.flatMap((vault) => vault.folders.map((folder) => ({ ...folder, vault })));
  const folderNote = (text: string, applies: (folder: (typeof folders)[number]) => boolean) => ({
    text,
    items: folders.filter(applies).map(({ path }) => path.join(' / ')),
  });
  return [
    ...checks.map(({ text, items }) => ({ text, items })),
    folderNote('The icons of these folders are left out.', ({ icon }) => icon !== 'folder'),
    folderNote(
      'These folders are nested too deeply for a vault’s group above them, so the last two names are joined.',
      ({ vault, path }) => groupPath(vaults, vault, path).at(-1) !== path.at(-1),
    ),
  ].filter(({ items }) => items.length > 0);
}
