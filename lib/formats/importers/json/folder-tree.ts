import type { Collector } from '../../collector';
import { textOf } from '../../input/json';
import { checkCount, checkDepth } from '../../limits';

export interface FolderNode {
  id: unknown;
  parent: unknown;
  name: unknown;
}

/** Adds folders that name their parent, and gives each one's path by its id. A missing parent or a loop ends a path. */
export function addFolderTree(collector: Collector, nodes: FolderNode[], top: string[] = []): Map<unknown, string[]> {
  checkCount(nodes.length, 'folders');
  const byId = new Map(nodes.filter(({ id }) => textOf(id) !== '').map((node) => [node.id, node]));
  const paths = new Map<unknown, string[]>();
  for (const [id, node] of byId) {
    const line: FolderNode[] = [];
    for (let next: FolderNode | undefined = node; next && !line.includes(next); next = byId.get(next.parent))
      checkDepth(line.unshift(next), 'folders');
    const path = [...top, ...pathOf(line.map(({ name }) => name))];
    collector.addFolder(path);
    paths.set(id, path);
  }
  return paths;
}

/** Folder names, trimmed and without the blank ones. */
export function pathOf(names: unknown[]): string[] {
  return names.map((name) => textOf(name).trim()).filter(Boolean);
}
