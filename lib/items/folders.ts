import type { Folder } from './item';

export const MAX_FOLDER_DEPTH = 64;

export interface FolderTreeNode {
  id: string;
  folder: Folder;
  children: FolderTreeNode[];
}

export interface FolderTree {
  roots: FolderTreeNode[];
  /** Where something filed under `id` shows: that folder, its nearest live ancestor if it was removed, or null. */
  resolve(id: string | null): string | null;
  /** The names from the top down to the folder that `id` resolves to. */
  pathOf(id: string | null): string[];
  /** A live folder's own id and those of all live folders below it; empty for any other id. */
  descendants(id: string): Set<string>;
}

const byName = new Intl.Collator('en', { numeric: true });

/**
 * Builds the tree that is shown, the same on every device. Concurrent edits can leave a missing parent, a cycle or
 * too deep a chain: the orphan, the cycle's lowest id and the folder past `MAX_FOLDER_DEPTH` then go to the top.
 */
export function arrangeFolders(folders: Map<string, Folder>): FolderTree {
  const parents = parentsWithoutCycles(folders);
  const nodes = new Map<string, FolderTreeNode>();
  for (const [id, folder] of folders) if (!folder.removed) nodes.set(id, { id, folder, children: [] });

  function resolve(id: string | null): string | null {
    while (id !== null && !nodes.has(id)) id = parents.get(id) ?? null;
    return id;
  }
  const nodeOf = (id: string | null) => (id === null ? undefined : nodes.get(id));
  const parentOf = (node: FolderTreeNode) => nodeOf(resolve(parents.get(node.id) ?? null));

  const roots: FolderTreeNode[] = [];
  for (const node of nodes.values()) (parentOf(node)?.children ?? roots).push(node);

  for (let level = [...roots], depth = 1; level.length > 0; depth++) {
    const below = level.flatMap((node) => node.children);
    if (depth % MAX_FOLDER_DEPTH === 0) {
      for (const node of level) node.children = [];
      for (const node of below) {
        parents.set(node.id, null);
        roots.push(node);
      }
    }
    level = below;
  }
  roots.sort(bySiblingOrder);
  for (const node of nodes.values()) node.children.sort(bySiblingOrder);

  return {
    roots,
    resolve,
    pathOf(id) {
      const names: string[] = [];
      for (let node = nodeOf(resolve(id)); node; node = parentOf(node)) names.unshift(node.folder.name);
      return names;
    },
    descendants(id) {
      const found = new Set(nodes.has(id) ? [id] : []);
      for (const next of found) for (const child of nodes.get(next)?.children ?? []) found.add(child.id);
      return found;
    },
  };
}

function bySiblingOrder(a: FolderTreeNode, b: FolderTreeNode): number {
  return a.folder.order - b.folder.order || byName.compare(a.folder.name, b.folder.name) || (a.id < b.id ? -1 : 1);
}

function parentsWithoutCycles(folders: Map<string, Folder>): Map<string, string | null> {
  const parents = new Map<string, string | null>();
  for (const start of folders.keys()) {
    const walked: string[] = [];
    let id: string | null = start;
    while (id !== null && !parents.has(id)) {
      const parentId: string | null = folders.get(id)?.parentId ?? null;
      parents.set(id, parentId);
      walked.push(id);
      id = parentId;
    }
    const cycle = id !== null && walked.includes(id) ? walked.slice(walked.indexOf(id)) : [];
    const [lowest] = cycle.sort();
    if (lowest !== undefined) parents.set(lowest, null);
  }
  return parents;
}
