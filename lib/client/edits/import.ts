import { contentKey } from '@/lib/formats/fingerprint';
import type { ImportEntry, ImportResult } from '@/lib/formats/types';
import type { FolderTreeNode } from '@/lib/items/folders';
import type { Folder } from '@/lib/items/item';
import { subtitleOf } from '@/lib/items/subtitle';
import type { Session } from '../account/session';
import type { Change } from '../sync/edit';
import type { Catalog } from '../view/catalog';
import type { ImportPreview, Progress } from '../view/types';
import { pinChanges } from './account-records';

const SAMPLE = 200;

/** Leaves out what the vault has already, so importing a file twice adds nothing. */
function newEntries(catalog: Catalog, vaultId: string, { entries }: ImportResult): ImportEntry[] {
  const [live, trashed] = [new Set<string>(), new Set<string>()];
  for (const { item } of catalog.entriesOf(vaultId))
    (item.trashedAt === undefined ? live : trashed).add(contentKey(item));
  if (live.size + trashed.size === 0) return entries;
  return entries.filter(({ item }) => {
    const key = contentKey(item);
    return !live.has(key) && !(item.trashedAt !== undefined && trashed.has(key));
  });
}

/** Finds each path in the vault, making the folders that are missing. */
function planFolders(
  catalog: Catalog,
  vaultId: string,
  paths: string[][],
): { changes: Change[]; idOf(path: string[]): string | null } {
  const ids = new Map<string, string>();
  const index = (nodes: FolderTreeNode[], above: string[]): void => {
    for (const { id, folder, children } of nodes) {
      ids.set(JSON.stringify([...above, folder.name]), id);
      index(children, [...above, folder.name]);
    }
  };
  index(catalog.treeOf(vaultId).roots, []);
  const idOf = (path: string[]): string | null => ids.get(JSON.stringify(path)) ?? null;
  const changes: Change[] = [];
  for (const path of paths) {
    if (idOf(path)) continue;
    const recordId = crypto.randomUUID();
    const next: Folder = {
      kind: 'folder',
      name: path.at(-1) ?? '',
      parentId: idOf(path.slice(0, -1)),
      icon: 'folder',
      order: 0,
    };
    ids.set(JSON.stringify(path), recordId);
    changes.push({ vaultId, recordId, base: null, next });
  }
  return { changes, idOf };
}

export function previewImport(catalog: Catalog, vaultId: string, result: ImportResult): ImportPreview {
  const entries = newEntries(catalog, vaultId, result);
  return {
    format: result.formatName,
    total: entries.length,
    alreadyThere: result.entries.length - entries.length,
    folders: planFolders(catalog, vaultId, result.folders).changes.length,
    sample: entries.slice(0, SAMPLE).map(({ item, folder }) => ({
      type: item.type,
      title: item.title,
      subtitle: subtitleOf(item),
      folder: folder.join(' / '),
    })),
    warnings: result.warnings,
    skipped: result.skipped,
  };
}

/** The whole import goes into the outbox first, so one that is interrupted carries on at the next sync. */
export async function runImport(
  session: Session,
  catalog: Catalog,
  vaultId: string,
  result: ImportResult,
  onProgress: (progress: Progress) => void,
): Promise<{ imported: number }> {
  const { documents } = session;
  const entries = newEntries(catalog, vaultId, result);
  const total = entries.length;
  onProgress({ done: 0, total });
  const folders = planFolders(catalog, vaultId, result.folders);
  // In the order of their ids, each write touches a few buckets of the hash tree and not all of them.
  const ids = entries.map(() => crypto.randomUUID()).sort();
  const items = entries.map(({ item, folder }, index) => ({
    vaultId,
    recordId: ids[index] as string,
    base: null,
    next: { ...item, folderId: folders.idOf(folder) },
  }));
  const pins = pinChanges(
    catalog,
    ids.filter((_, index) => entries[index]?.pinned),
    true,
  );
  await documents.edit([...folders.changes, ...items, ...pins]);
  const stop = documents.listen({ changed: () => onProgress({ done: Math.max(0, total - documents.waiting), total }) });
  await session.sync.run({ pull: false }).finally(stop);
  return { imported: total };
}
