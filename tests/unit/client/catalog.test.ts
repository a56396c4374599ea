import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { pinChanges, setLogo, setPreferences } from '@/lib/client/edits/account-records';
import { createFolder, deleteFolder, restoreFolder, shiftFolder, updateFolder } from '@/lib/client/edits/folders';
import { createItem, eraseItems, itemAt, restoreItems, saveItem, tagItems, trashItems } from '@/lib/client/edits/items';
import { MemoryStore } from '@/lib/client/store/memory-store';
import { Documents } from '@/lib/client/sync/documents';
import { Replica } from '@/lib/client/sync/replica';
import { Catalog } from '@/lib/client/view/catalog';
import { Entry } from '@/lib/client/view/entry';
import { Listing } from '@/lib/client/view/listing';
import { overviewOf } from '@/lib/client/view/overview';
import { SearchIndex } from '@/lib/client/view/search-index';
import { login } from '../../support/accounts';

const VAULT = 'vault';

/** A device that has seen two empty vaults, and is offline since. */
async function open() {
  const store = new MemoryStore();
  const documents = await Documents.load(store);
  for (const [order, [id, kind]] of [
    ['own', 'account'],
    [VAULT, 'password'],
  ].entries()) {
    const access = { name: id, keys: new Map(), membership: { kind, tip: { length: 1, hash: '' } } };
    documents.apply(Replica.empty(store, id, order), {
      head: { length: 1, hash: '' },
      access,
      tree: { buckets: new Map() },
      records: new Map(),
    });
  }
  const catalog = new Catalog(documents);
  const listing = new Listing(catalog);
  const shown = (query = {}) =>
    listing
      .rows({ scope: { kind: 'all' }, text: '', sort: 'name', ...query }, 0, 100)
      .rows.map((row) => row.title ?? `[${row.service}]`);
  return { documents, catalog, shown, add: (...args) => createItem(documents, VAULT, login(...args)) };
}

test('names sort without regard to case or accents, and numbers by their value', async () => {
  const { add, shown } = await open();
  for (const title of ['server 10', 'Zebra', 'Server 9', 'Éclair', 'apple']) await add(title);
  expect(shown()).toEqual(['apple', 'Éclair', 'Server 9', 'server 10', 'Zebra']);
});

test('search needs every word, puts title matches first, and never looks at a secret', async () => {
  const { add, shown } = await open();
  await add('Alpha', { username: 'mail-admin', password: 'hunter' });
  await add('Webmail', { username: 'someone' });
  expect([shown({ text: 'MAIL' }), shown({ text: 'mail admin' }), shown({ text: 'hunter' })]).toEqual([
    ['Webmail', 'Alpha'],
    ['Alpha'],
    [],
  ]);
});

test('a search gives the same whatever was searched before it', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', 'c', ' '), maxLength: 5 });
  fc.assert(
    fc.property(fc.array(fc.tuple(text, text)), fc.array(text), (items, queries) => {
      const entries = items.map(([title, username]) => new Entry(VAULT, '', login(title, { username })));
      const index = new SearchIndex(entries);
      for (const typed of queries.flatMap((query) => [...query].map((_, at) => query.slice(0, at + 1))))
        expect(index.search(typed)).toEqual(new SearchIndex(entries).search(typed));
    }),
  );
});

test('logins group by site, with those that have none last', async () => {
  const { add, shown } = await open();
  const at = (url) => ({ urls: [{ url }] });
  await add('Shop', {}, at('https://shop.example.co.uk'));
  await add('Local');
  await add('Mail', {}, at('mail.example.co.uk'));
  await add('Pages', {}, at('https://one.github.io'));
  expect(shown({ scope: { kind: 'services' } })).toEqual([
    '[example.co.uk]',
    'Mail',
    'Shop',
    '[one.github.io]',
    'Pages',
    '[null]',
    'Local',
  ]);
});

test('folders nest, count, move, and give their items to the parent when deleted', async () => {
  const { add, catalog, shown } = await open();
  const folder = async (name, parent) => ({
    vaultId: VAULT,
    id: await createFolder(catalog, VAULT, { name, icon: 'folder', parentId: parent?.id ?? null }),
  });
  const tree = (nodes = overviewOf(catalog).vaults[0].folders) =>
    nodes.map(({ name, count, children }) => `${name}:${count}(${tree(children)})`).join(' ');
  const [work, home] = [await folder('Work'), await folder('Home')];
  const cloud = await folder('Cloud', work);
  await add('Console', {}, { folderId: cloud.id });
  await shiftFolder(catalog, home, -1);
  expect(tree()).toBe('Home:0() Work:1(Cloud:1())');
  await expect(updateFolder(catalog, work, { parentId: cloud.id })).rejects.toThrow('inside itself');
  await deleteFolder(catalog, cloud);
  expect([tree(), shown({ scope: { kind: 'folder', vaultId: VAULT, folderId: work.id } })]).toEqual([
    'Home:0() Work:1()',
    ['Console'],
  ]);
  await restoreFolder(catalog, cloud);
  await updateFolder(catalog, cloud, { parentId: home.id });
  expect(tree()).toBe('Home:1(Cloud:1()) Work:0()');
});

test('pins, logos and preferences are kept in the account vault, within their limits', async () => {
  const { add, catalog, documents, shown } = await open();
  const [{ id }] = [await add('Pinned'), await add('Other')];
  await documents.edit(pinChanges(catalog, [id], true));
  await setPreferences(catalog, { sort: 'created' });
  await setPreferences(catalog, { autoLockMinutes: 5 });
  expect(shown({ scope: { kind: 'pinned' } })).toEqual(['Pinned']);
  expect(overviewOf(catalog).preferences).toEqual({
    sort: 'created',
    autoLockMinutes: 5,
    clipboardSeconds: 30,
    breachCheck: false,
  });
  await expect(setPreferences(catalog, { autoLockMinutes: 0 })).rejects.toMatchObject({ code: 'invalid_input' });
  await expect(setLogo(catalog, 'example.com', 'https://example.com/logo.png')).rejects.toMatchObject({
    code: 'invalid_input',
  });
});

test('after any edits, the catalog that followed them equals one built afresh', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.nat(5), fc.nat(), fc.constantFrom('a', 'B', 'c 2', 'c 10'), fc.boolean()), {
        maxLength: 60,
        size: 'max',
      }),
      async (steps) => {
        const { add, catalog, documents } = await open();
        const refs = [await add('first')];
        for (const [action, pick, text, look] of steps) {
          const ref = refs[pick % refs.length];
          const actions = [
            async () => refs.push(await add(text)),
            () =>
              catalog.entry(ref) &&
              saveItem(documents, ref, itemAt(documents, ref), { ...itemAt(documents, ref), title: text }),
            () => tagItems(documents, refs, { add: [text] }),
            () => trashItems(documents, [ref]),
            () => restoreItems(documents, [ref]),
            () => eraseItems(documents, refs),
          ];
          await actions[action]();
          if (look) for (const order of ['name', 'modified']) catalog.sorted(order);
        }
        const fresh = new Catalog(documents);
        expect(overviewOf(catalog)).toEqual(overviewOf(fresh));
        for (const order of ['name', 'modified'])
          expect(catalog.sorted(order).map(({ id }) => id)).toEqual(fresh.sorted(order).map(({ id }) => id));
      },
    ),
  ));
