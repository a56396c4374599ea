import { utf8 } from '@/lib/crypto/bytes';
import type { ExportEntry, ExportNote, ExportVault } from '../exporter';

export const COMES_BACK = 'Importing the file into Strongroom restores them.';

/** A note's text, and whether it applies to an entry. */
export type NoteCheck<Written> = [text: string, applies: (entry: ExportEntry, written: Written) => unknown];

/** Several vaults become top folders. Names past `deepest` levels are joined into the last. */
export function pathIn(vaults: ExportVault[], vault: ExportVault, folder: string[], deepest: number): string[] {
  const path = vaults.length > 1 ? [vault.name, ...folder] : folder;
  return path.length > deepest ? [...path.slice(0, deepest - 1), path.slice(deepest - 1).join(' / ')] : path;
}

/** Every folder's path once, each after its parent. */
export function allPaths(vaults: ExportVault[], deepest: number): string[][] {
  const paths = new Map<string, string[]>();
  for (const vault of vaults)
    for (const folder of [[], ...vault.folders.map(({ path }) => path), ...vault.entries.map(({ folder }) => folder)]) {
      const path = pathIn(vaults, vault, folder, deepest);
      if (paths.has(JSON.stringify(path))) continue;
      for (let depth = 1; depth <= path.length; depth++)
        paths.set(JSON.stringify(path.slice(0, depth)), path.slice(0, depth));
    }
  return [...paths.values()];
}

const SHARED_CHECKS: NoteCheck<unknown>[] = [
  ['Attachments are left out.', ({ files }) => files.length],
  ['Earlier versions are left out.', ({ item }) => item.earlier?.length],
  ['The other value of an unresolved conflict is left out.', ({ item }) => item.conflicts?.length],
];

/** The notes of one format's checks, and of what neither format holds. */
export function notesOn<Written>(
  vaults: ExportVault[],
  write: (entry: ExportEntry) => Written,
  checks: NoteCheck<Written>[],
  deepest: number,
): ExportNote[] {
  const notes = [...SHARED_CHECKS, ...checks].map(([text, applies]) => ({ text, applies, items: [] as string[] }));
  for (const entry of vaults.flatMap(({ entries }) => entries)) {
    const written = write(entry);
    for (const { applies, items } of notes) if (applies(entry, written)) items.push(entry.item.title);
  }
  const folders = vaults.flatMap((vault) => vault.folders);
  const names = (some: typeof folders) => some.map(({ path }) => path.join(' / '));
  return [
    ...notes.map(({ text, items }) => ({ text, items })),
    { text: 'The icons of these folders are left out.', items: names(folders.filter(({ icon }) => icon !== 'folder')) },
    {
      text: `Folders nest ${deepest} deep at most, so the last names of these are joined.`,
      items: names(folders.filter(({ path }) => path.length + (vaults.length > 1 ? 1 : 0) > deepest)),
    },
  ].filter(({ items }) => items.length > 0);
}

const CHUNK_CHARACTERS = 256 * 1024;

/** Writes `before`, the elements of a JSON list, one a line, and `after`, without holding it all. */
export function* jsonList(before: string, elements: Iterable<unknown>, after: string): Generator<Uint8Array> {
  let text = before;
  let separator = '\n';
  for (const element of elements) {
    text += separator + JSON.stringify(element);
    separator = ',\n';
    if (text.length < CHUNK_CHARACTERS) continue;
    yield utf8(text);
    text = '';
  }
  yield utf8(`${text}\n${after}`);
}
