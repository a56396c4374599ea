import { oneTimeCode } from '@/lib/items/one-time-code';
import { isObject, type JsonObject } from '@/lib/items/plain-data';
import { StrongroomError } from '@/lib/protocol/errors';
import type { Collector } from '../../collector';
import type { Importer } from '../../importer';
import { listOf, textOf } from '../../input/json';
import { checkCount } from '../../limits';
import { isKnownType, readBitwardenItem } from './bitwarden-item';

/** A personal export has `folders`; an organisation's has `collections`, which become folders too. */
export const bitwardenJson: Importer = {
  format: 'bitwarden-json',
  formatName: 'Bitwarden JSON',

  recognises: ({ json }) => isObject(json) && (isEncrypted(json) || isPlainExport(json)),

  read(file, collector) {
    const root = file.json as JsonObject;
    if (isEncrypted(root))
      throw new StrongroomError(
        'unreadable_file',
        'This Bitwarden export is encrypted. In Bitwarden, export again with the file format “.json”, ' +
          'not “.json (Encrypted)”, and delete that file once it is imported.',
      );

    const items = root.items as unknown[];
    checkCount(items.length, 'items');
    const folders = readFolders(root.folders, collector);
    const collections = readFolders(root.collections, collector);
    const now = Date.now();

    items.forEach((source, index) => {
      if (!isObject(source)) return collector.skip(`item ${index + 1}`, 'The entry is not an item.');
      const name = textOf(source.name).trim().slice(0, 60);
      const where = name ? `item ${index + 1} (“${name}”)` : `item ${index + 1}`;
      const item = readBitwardenItem(source, now);

      // An item lives in one folder, so its further collections become tags.
      const places = [folders.get(source.folderId), ...listOf(source.collectionIds).map((id) => collections.get(id))];
      const [folder = [], ...others] = places.filter((path) => path !== undefined);
      item.tags = [...item.tags, ...others.map((path) => path.join('/'))];
      if (!collector.add(where, { item, folder, pinned: source.favorite === true })) return;

      const warn = (message: string) => collector.warn(`In ${where}: ${message}`);
      const code = item.values.totp ? oneTimeCode(item.values.totp, now) : null;
      if (code && 'error' in code) warn(`the one-time code’s secret was kept, but gives no code. ${code.error}`);
      if (!isKnownType(source)) warn('the type is unknown, so it became a secure note with hidden fields.');
      if (listOf(source.attachments).length > 0) warn('the attachments are not in the file. Save them from Bitwarden.');
      if (item.trashedAt !== undefined) warn('it was in Bitwarden’s trash, and goes to the trash.');
    });
  },
};

function isEncrypted(root: JsonObject): boolean {
  return root.encrypted === true && ('encKeyValidation_DO_NOT_EDIT' in root || Array.isArray(root.items));
}

/** Other managers write `items` and `folders` too; a numeric `type` beside a `name` is Bitwarden's. */
function isPlainExport({ items, encrypted, folders, collections }: JsonObject): boolean {
  if (!Array.isArray(items)) return false;
  if (items.length === 0) return encrypted === false || Array.isArray(folders ?? collections);
  return items.some((item) => isObject(item) && /^\d+$/.test(textOf(item.type)) && 'name' in item);
}

/** Bitwarden nests by name: `Work/Cloud` is inside `Work`. */
function readFolders(list: unknown, collector: Collector): Map<unknown, string[]> {
  const paths = new Map<unknown, string[]>();
  for (const folder of listOf(list).filter(isObject)) {
    const names = textOf(folder.name).split('/');
    const path = names.map((name) => name.trim()).filter(Boolean);
    collector.addFolder(path);
    if (path.length > 0 && textOf(folder.id) !== '') paths.set(folder.id, path);
  }
  return paths;
}
