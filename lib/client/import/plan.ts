import { sizeOf } from '@/lib/formats/files';
import { contentKey } from '@/lib/formats/fingerprint';
import type { ImportResult, PlacedEntry } from '@/lib/formats/types';
import type { FolderTreeNode } from '@/lib/items/folders';
import { foldText } from '@/lib/items/search';
import type { Catalog } from '../view/catalog';

export interface PlannedFolder {
  path: string[];
  icon: string;
  order: number;
}

/** What an import would add to one vault. */
export interface VaultPlan {
  name: string;
  /** Undefined for a vault of a backup that has to be made first. */
  vaultId: string | undefined;
  fresh: PlacedEntry[];
  alreadyThere: PlacedEntry[];
  /** Each after its parent. */
  missingFolders: PlannedFolder[];
}

export const pathKey = (path: string[]): string => JSON.stringify(path);

export function folderIdsOf(catalog: Catalog, vaultId: string): Map<string, string> {
  const ids = new Map<string, string>();
  const index = (nodes: FolderTreeNode[], above: string[]): void => {
    for (const { id, folder, children } of nodes) {
      ids.set(pathKey([...above, folder.name]), id);
      index(children, [...above, folder.name]);
    }
  };
  index(catalog.treeOf(vaultId).roots, []);
  return ids;
}

/** Tells the entries that the vault has. */
function matcherOf(catalog: Catalog, vaultId: string): (entry: PlacedEntry) => boolean {
  const [live, trashed] = [new Set<string>(), new Set<string>()];
  for (const { item } of catalog.entriesOf(vaultId))
    (item.trashedAt === undefined ? live : trashed).add(contentKey(item));
  if (live.size + trashed.size === 0) return () => false;
  return ({ item, files = [] }) => {
    const key = contentKey(
      item,
      files.map((file) => ({ name: file.name, size: sizeOf(file) })),
    );
    return live.has(key) || (item.trashedAt !== undefined && trashed.has(key));
  };
}

function planVault(
  catalog: Catalog,
  name: string,
  vaultId: string | undefined,
  entries: PlacedEntry[],
  folders: PlannedFolder[],
): VaultPlan {
  const [isThere, folderIds] = [matcherOf(catalog, vaultId ?? ''), folderIdsOf(catalog, vaultId ?? '')];
  const [fresh, alreadyThere]: [PlacedEntry[], PlacedEntry[]] = [[], []];
  for (const entry of entries) (isThere(entry) ? alreadyThere : fresh).push(entry);
  return {
    name,
    vaultId,
    fresh,
    alreadyThere,
    missingFolders: folders.filter(({ path }) => !folderIds.has(pathKey(path))),
  };
}

/** A backup goes into the vaults that have its vaults' names. Any other file goes into `vaultId`. */
export function planImport(catalog: Catalog, vaultId: string, { backup, entries, folders }: ImportResult): VaultPlan[] {
  const { documents } = catalog;
  if (!backup) {
    const plain = folders.map((path) => ({ path, icon: 'folder', order: 0 }));
    return [planVault(catalog, documents.replica(vaultId)?.name ?? '', vaultId, entries, plain)];
  }
  // Two devices can each make a vault of one name.
  const names = new Map(backup.vaults.map(({ name }) => [foldText(name), name]));
  return Array.from(names, ([folded, name]) => {
    const alike = backup.vaults.filter((vault) => foldText(vault.name) === folded);
    const spellings = new Set<string | undefined>(alike.map((vault) => vault.name));
    const folders = new Map(alike.flatMap((vault) => vault.folders).map((folder) => [pathKey(folder.path), folder]));
    const known = documents.vaults().find((vault) => foldText(vault.name) === folded);
    return planVault(
      catalog,
      name,
      known?.id,
      entries.filter(({ vault }) => spellings.has(vault)),
      [...folders.values()],
    );
  });
}
