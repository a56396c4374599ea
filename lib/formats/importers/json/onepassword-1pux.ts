import type { ItemUrl } from '@/lib/items/item';
import { isObject, own, type JsonObject } from '@/lib/items/plain-data';
import { isSet, objectOf, objectsOf, textOf } from '../../input/json';
import { NO_FILES, type ImporterWithFiles } from './attached-files';
import type { Draft } from './draft';
import { addEntries } from './entries';
import { pathOf } from './folder-tree';
import { readOnePasswordItem, type FindFile } from './onepassword-item';

const URL_MODES: Record<string, ItemUrl['match']> = { host: 'host', exact: 'host', never: 'never' };

/** The `export.data` of a 1PUX archive. Vaults become folders, inside one for each account if there are several. */
export const onePasswordData: ImporterWithFiles = {
  format: '1password-json',
  formatName: '1Password export.data',

  recognises: ({ json }) =>
    objectsOf(objectOf(json).accounts).some(({ attrs, vaults }) => isObject(attrs) && Array.isArray(vaults)),

  read(file, collector, files = NO_FILES) {
    // A file's name starts with its document's id, and two or three underscores.
    const byId = new Map(files.inFolder('files').map((attached) => [attached.name.split('__')[0], attached]));
    const accounts = objectsOf(objectOf(file.json).accounts);
    for (const account of accounts)
      for (const vault of objectsOf(account.vaults)) {
        const { accountName, name } = objectOf(account.attrs);
        const folder = pathOf([accounts.length > 1 ? accountName || name : '', objectOf(vault.attrs).name]);
        collector.addFolder(folder);
        const read = (source: JsonObject) => {
          // The first version of the format wraps each item.
          const draft = readItem(isObject(source.item) ? source.item : source, (id) => byId.get(id));
          draft.folder = folder;
          return draft;
        };
        addEntries(collector, vault.items, read, folder.join('/'));
      }
  },
};

function readItem(source: JsonObject, findFile: FindFile): Draft {
  const overview = objectOf(source.overview);
  const draft = readOnePasswordItem(textOf(source.categoryUuid), overview.title, objectOf(source.details), findFile);
  for (const { url, mode, label } of objectsOf(overview.urls)) {
    draft.addUrl(url, own(URL_MODES, textOf(mode)));
    if (!/^(?:website|url|)$/i.test(textOf(label))) draft.keep(textOf(label), url, false);
  }
  draft.addUrl(overview.url);
  draft.addTags(overview.tags);
  draft.setDates(source.createdAt, source.updatedAt);
  draft.pinned = isSet(source.favIndex);
  if (isObject(source.file)) {
    const path = textOf(source.file.path);
    draft.attach(textOf(source.file.name), findFile(path.slice(path.lastIndexOf('/') + 1).split('__')[0] ?? ''));
  }
  if (source.state === 'archived') draft.archive();
  if (source.state === 'trashed' || source.state === 'deleted' || isSet(source.trashed)) draft.trash();
  return draft;
}
