import { MAX_FOLDER_DEPTH, type FolderTreeNode } from '@/lib/items/folders';
import type { Folder } from '@/lib/items/item';
import { StrongroomError } from '@/lib/protocol/errors';
import { LIMITS } from '@/lib/protocol/limits';
import type { Change } from '../sync/edit';
import type { Catalog } from '../view/catalog';
import type { ItemRef } from '../view/types';

type FolderForm = Pick<Folder, 'name' | 'icon' | 'parentId'>;

const refuse = (message: string): never => {
  throw new StrongroomError('invalid_input', message);
};

function folderAt(catalog: Catalog, { vaultId, id }: ItemRef): Folder {
  const folder = catalog.foldersOf(vaultId).get(id);
  if (!folder) throw new StrongroomError('not_found', 'That folder is no longer there.');
  return folder;
}

const changeOf = (catalog: Catalog, ref: ItemRef, edit: (folder: Folder) => Folder): Change => {
  const base = folderAt(catalog, ref);
  return { vaultId: ref.vaultId, recordId: ref.id, base, next: edit(base) };
};

function findNode(
  nodes: FolderTreeNode[],
  id: string,
): { node: FolderTreeNode; siblings: FolderTreeNode[] } | undefined {
  for (const node of nodes) {
    const found = node.id === id ? { node, siblings: nodes } : findNode(node.children, id);
    if (found) return found;
  }
  return undefined;
}

const heightOf = (node: FolderTreeNode | undefined): number => 1 + Math.max(0, ...(node?.children.map(heightOf) ?? []));

/** Checks the form against the vault's tree, and gives the order that puts the folder last under its parent. */
function place(catalog: Catalog, { vaultId, id }: ItemRef, { name, parentId }: FolderForm): number {
  const tree = catalog.treeOf(vaultId);
  if (name === '') refuse('Give the folder a name.');
  if (name.length > LIMITS.folderNameLength)
    refuse(`A folder's name can have at most ${LIMITS.folderNameLength} characters.`);
  if (parentId !== null && tree.descendants(id).has(parentId)) refuse("A folder can't go inside itself.");
  if (tree.pathOf(parentId).length + heightOf(findNode(tree.roots, id)?.node) > MAX_FOLDER_DEPTH)
    refuse(`Folders can be nested at most ${MAX_FOLDER_DEPTH} deep.`);
  const siblings = findNode(tree.roots, tree.resolve(parentId) ?? '')?.node.children ?? tree.roots;
  return (siblings.at(-1)?.folder.order ?? 0) + 1;
}

export async function createFolder(catalog: Catalog, vaultId: string, form: FolderForm): Promise<string> {
  const id = crypto.randomUUID();
  const folder = { name: form.name.trim(), icon: form.icon, parentId: form.parentId };
  const next: Folder = { kind: 'folder', ...folder, order: place(catalog, { vaultId, id }, folder) };
  await catalog.documents.edit([{ vaultId, recordId: id, base: null, next }]);
  return id;
}

export async function updateFolder(catalog: Catalog, ref: ItemRef, change: Partial<FolderForm>): Promise<void> {
  await catalog.documents.edit([
    changeOf(catalog, ref, (folder) => {
      const { name = folder.name, icon = folder.icon, parentId = folder.parentId } = change;
      const next = { ...folder, name: name.trim(), icon, parentId };
      const last = place(catalog, ref, next);
      return parentId === folder.parentId ? next : { ...next, order: last };
    }),
  ]);
}

export async function shiftFolder(catalog: Catalog, { vaultId, id }: ItemRef, by: -1 | 1): Promise<void> {
  const found = findNode(catalog.treeOf(vaultId).roots, id);
  if (!found) return;
  const others = found.siblings.filter((node) => node !== found.node);
  const wanted = others.toSpliced(Math.max(0, found.siblings.indexOf(found.node) + by), 0, found.node);
  await catalog.documents.edit(
    wanted.flatMap((node, order) =>
      node.folder.order === order
        ? []
        : [changeOf(catalog, { vaultId, id: node.id }, (folder) => ({ ...folder, order }))],
    ),
  );
}

/** No item is touched, so an item that another device files there meanwhile is not lost either. */
export async function deleteFolder(catalog: Catalog, ref: ItemRef): Promise<void> {
  await catalog.documents.edit([changeOf(catalog, ref, (folder) => ({ ...folder, removed: true }))]);
}

export async function restoreFolder(catalog: Catalog, ref: ItemRef): Promise<void> {
  await catalog.documents.edit([changeOf(catalog, ref, ({ removed, ...folder }) => folder)]);
}
