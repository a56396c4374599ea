import { isObject, type JsonObject } from '@/lib/items/plain-data';
import { StrongroomError } from '@/lib/protocol/errors';
import type { Collector } from '../../collector';
import type { Importer } from '../../importer';
import { isSet, listOf, objectOf, objectsOf, textOf } from '../../input/json';
import { addCredential } from './cxf-credential';
import { ORIGIN_EXTENSION, typeOfCredentials } from './cxf-types';
import { Draft } from './draft';
import { addEntries } from './entries';
import { pathOf } from './folder-tree';
import { restoreOrigin } from './origin';

const HANDLED = [
  'id',
  'type',
  'title',
  'subtitle',
  'creationAt',
  'modifiedAt',
  'favorite',
  'scope',
  'credentials',
  'tags',
  'extensions',
];

/** FIDO's Credential Exchange Format: a whole document, or one account of one. Collections become folders. */
export const cxfJson: Importer = {
  format: 'cxf-json',
  formatName: 'Credential Exchange (CXF)',

  recognises: ({ json }) =>
    isObject(json) &&
    (('exporterRpId' in json && Array.isArray(json.accounts)) ||
      accountsOf(json).some((account) =>
        objectsOf(account.items).some(({ credentials }) => Array.isArray(credentials)),
      )),

  read(file, collector) {
    const root = objectOf(file.json);
    if (Number(textOf(objectOf(root.version).major)) > 1)
      throw new StrongroomError('unreadable_file', 'The file is in a version of Credential Exchange later than 1.');
    const accounts = accountsOf(root);
    accounts.forEach((account, index) => {
      const name = pathOf([account.email, account.username, `Account ${index + 1}`]).slice(0, 1);
      const top = accounts.length > 1 ? name : [];
      const places = new Map<unknown, string[][]>();
      readCollections(account.collections, top, places, collector);
      const titles = new Map(objectsOf(account.items).map(({ id, title }) => [id, textOf(title).slice(0, 200)]));
      const read = (source: JsonObject) => {
        const draft = readItem(source, titles);
        draft.place(places.get(source.id) ?? [top]);
        // Of items with one id, only the first gets its collections.
        places.delete(source.id);
        return draft;
      };
      addEntries(collector, account.items, read, top.join());
    });
  },
};

const accountsOf = (root: JsonObject) => ('accounts' in root ? objectsOf(root.accounts) : [root]);

/** Notes in `places` the collections of each item, the inner before the outer. */
function readCollections(
  list: unknown,
  parent: string[],
  places: Map<unknown, string[][]>,
  collector: Collector,
): void {
  for (const { title, items, subCollections } of objectsOf(list)) {
    const name = textOf(title);
    const path = name.trim() === '' ? parent : [...parent, name];
    collector.addFolder(path);
    readCollections(subCollections, path, places, collector);
    for (const link of listOf(items)) {
      const id = isObject(link) ? link.item : link;
      if (!places.get(id)?.push(path)) places.set(id, [path]);
    }
  }
}

function readItem(source: JsonObject, titles: Map<unknown, string>): Draft {
  const credentials = objectsOf(source.credentials);
  const draft = new Draft(typeOfCredentials(credentials), source.title);
  const { urls, androidApps } = objectOf(source.scope);
  for (const url of listOf(urls)) draft.addUrl(url);
  for (const { bundleId } of objectsOf(androidApps)) if (bundleId) draft.addUrl(`androidapp://${textOf(bundleId)}`);
  for (const credential of credentials) addCredential(draft, credential, titles);
  draft.addTags(source.tags);
  draft.setDates(source.creationAt, source.modifiedAt);
  draft.pinned = isSet(source.favorite);

  const extensions = objectsOf(source.extensions);
  const origin = extensions.find(({ name }) => name === ORIGIN_EXTENSION);
  restoreOrigin(draft.item, origin);
  const { values, passkeys } = draft.item;
  // An item with a passkey alone would show no name in a list.
  if (!origin && !credentials.some(({ type }) => type === 'basic-auth')) draft.put('username', passkeys?.[0]?.username);
  // Most products repeat the username here.
  if (!Object.values(values).includes(textOf(source.subtitle))) draft.keep('Subtitle', source.subtitle, false);
  for (const { name, ...content } of extensions)
    if (name !== ORIGIN_EXTENSION && name !== 'shared') draft.keep(`Extension ${textOf(name)}`, content);
  draft.keepRest(source, HANDLED);
  return draft;
}
