import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { arrangeFolders, MAX_FOLDER_DEPTH, type FolderTreeNode } from '@/lib/items/folders';
import type { Folder } from '@/lib/items/item';

function folder(id: string, parentId: string | null, change: Partial<Folder> = {}): [string, Folder] {
  return [id, { kind: 'folder', name: id.toUpperCase(), parentId, icon: 'folder', order: 0, ...change }];
}
const arrange = (...folders: [string, Folder][]) => arrangeFolders(new Map(folders));
const idsIn = (nodes: FolderTreeNode[]): string[] => nodes.flatMap((node) => [node.id, ...idsIn(node.children)]);

test('siblings go by order, then by name', () => {
  const tree = arrange(folder('a', null, { order: 1 }), folder('c10', null), folder('c9', null));
  expect(idsIn(tree.roots)).toEqual(['c9', 'c10', 'a']);
});

test('what a removed folder held shows under its nearest live ancestor', () => {
  const tree = arrange(folder('a', null), folder('b', 'a', { removed: true }), folder('c', 'b'));
  expect(['a', 'b', 'missing', null].map(tree.resolve)).toEqual(['a', 'a', null, null]);
  expect(tree.pathOf('c')).toEqual(['A', 'C']);
  expect(tree.descendants('a')).toEqual(new Set(['a', 'c']));
  expect(tree.descendants('b')).toEqual(new Set());
});

test('with any cycles and missing parents, each live folder shows once, the same in any order of arrival', () => {
  const id = fc.constantFrom(...'abcdefg');
  const entry = fc
    .tuple(id, fc.option(id), fc.boolean())
    .map(([own, parent, isRemoved]) => folder(own, parent, isRemoved ? { removed: true } : {}));
  fc.assert(
    fc.property(fc.uniqueArray(entry, { selector: ([own]) => own }), (folders) => {
      const { roots } = arrange(...folders);
      const live = folders.filter(([, { removed }]) => !removed).map(([own]) => own);
      expect(idsIn(roots).sort()).toEqual(live.sort());
      expect(arrange(...folders.toReversed()).roots).toEqual(roots);
    }),
  );
});

test('a chain past the deepest level continues at the top', () => {
  const tree = arrange(...Array.from({ length: 10_000 }, (_, index) => folder(`f${index}`, `f${index - 1}`)));
  expect(tree.pathOf(`f${MAX_FOLDER_DEPTH - 1}`)).toHaveLength(MAX_FOLDER_DEPTH);
  expect(tree.pathOf(`f${MAX_FOLDER_DEPTH}`)).toHaveLength(1);
  expect(idsIn(tree.roots)).toHaveLength(10_000);
});
