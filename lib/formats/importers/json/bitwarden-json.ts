import { isObject, type JsonObject } from '@/lib/items/plain-data';
import type { Collector } from '../../collector';
import { listOf, objectOf, objectsOf, textOf } from '../../input/json';
import { NO_FILES, type AttachedFiles, type ImporterWithFiles } from './attached-files';
import { readBitwardenItem } from './bitwarden-item';
import { addEntries } from './entries';
import { pathOf } from './folder-tree';

export const bitwardenJson: ImporterWithFiles = {
  format: 'bitwarden-json',
  formatName: 'Bitwarden JSON',
  recognises: ({ json }) => isObject(json) && isPlainExport(json),
  read: (file, collector, files) => readBitwardenExport(objectOf(file.json), collector, files),
};

/** Other managers write `items` and `folders` too; a numeric `type` beside a `name` is Bitwarden's. */
function isPlainExport({ items, encrypted, folders, collections }: JsonObject): boolean {
  if (!Array.isArray(items)) return false;
  if (items.length === 0) return encrypted === false || Array.isArray(folders ?? collections);
  return items.some((item) => isObject(item) && /^\d+$/.test(textOf(item.type)) && 'name' in item);
}

/** A personal export has `folders`; an organisation's has `collections`, which become folders too. */
export function readBitwardenExport(root: JsonObject, collector: Collector, files: AttachedFiles = NO_FILES): void {
  const folders = readFolders(root.folders, collector);
  const collections = readFolders(root.collections, collector);
  addEntries(collector, root.items, (source) => {
    const draft = readBitwardenItem(source);
    draft.place([folders.get(source.folderId), ...listOf(source.collectionIds).map((id) => collections.get(id))]);
    const attached = files.inFolder(`attachments/${textOf(source.id)}`);
    for (const file of attached) draft.attach(file.name, file);
    if (attached.length === 0 && listOf(source.attachments).length > 0)
      draft.warnings.push('the attachments are not in the file. Export as “.zip (with attachments)” to get them.');
    return draft;
  });
}

/** Bitwarden nests by name: `Work/Cloud` is inside `Work`. Our export spells out a path that this would misread. */
function readFolders(list: unknown, collector: Collector): Map<unknown, string[]> {
  const paths = new Map<unknown, string[]>();
  for (const folder of objectsOf(list)) {
    const name = textOf(folder.name);
    const exact = listOf(objectOf(folder.strongroom).path).map(textOf);
    const path = exact.join('/') === name && !exact.includes('') ? exact : pathOf(name.split('/'));
    collector.addFolder(path);
    if (textOf(folder.id) !== '') paths.set(folder.id, path);
  }
  return paths;
}
