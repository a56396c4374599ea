import { beforeAll, describe, expect, test } from '@jest/globals';
import { Options } from '@zxcvbn-ts/core';
import { dictionary } from '@zxcvbn-ts/language-common';
import fc from 'fast-check';
import { pinChanges } from '@/lib/client/edits/account-records';
import { itemAt, saveItem, trashItems } from '@/lib/client/edits/items';
import { Health } from '@/lib/client/health/health';
import { mergeInto, previewMerge } from '@/lib/client/health/merge';
import { FINDINGS } from '@/lib/client/health/types';
import { MemoryStore } from '@/lib/client/store/memory-store';
import { Documents } from '@/lib/client/sync/documents';
import { Replica } from '@/lib/client/sync/replica';
import { Catalog } from '@/lib/client/view/catalog';
import { emptyItem } from '@/lib/items/create';
import { accountOf } from '@/lib/items/health/account';
import { DAY_MS, expiryOf } from '@/lib/items/health/dates';
import { mergeDuplicates } from '@/lib/items/health/merge-duplicates';
import { plainAddressOf } from '@/lib/items/health/plain-http';
import { Sieve } from '@/lib/items/health/sieve';
import { isWeak } from '@/lib/items/health/weakness';
import { sameContent } from '@/lib/items/merge';
import { checkItem } from '@/lib/items/validate';
import { anyItem, field, login } from '../items/samples';

const STRONG = ['vT7#qLm2-Xr9!pWd', 'Hq4=zR8?kW3+bY6s', 'pK9@dF2-wZ7=mC5x'];

/** A device that has seen two empty vaults and the account's own, and is offline since. */
async function open() {
  const store = new MemoryStore();
  const documents = await Documents.load(store);
  for (const [order, id] of ['own', 'home', 'work'].entries()) {
    const head = { length: 1, hash: '' };
    const access = { name: id, keys: new Map(), membership: { kind: order ? 'password' : 'account', tip: head } };
    documents.apply(Replica.empty(store, id, order), {
      head,
      access,
      tree: { buckets: new Map() },
      records: new Map(),
    });
  }
  const catalog = new Catalog(documents);
  const locking = new AbortController();
  const examine = () => new Health({ signal: locking.signal }, catalog);
  const health = examine();
  async function add(title, password, more = {}, vaultId = 'home') {
    const urls = [{ url: `https://${title}.example` }];
    const next = { ...emptyItem('login'), title, values: { username: 'ada', password }, urls, ...more };
    await documents.edit([{ vaultId, recordId: title, base: null, next }]);
    return { vaultId, id: title };
  }
  async function lists(of = health) {
    await of.examiner.finish();
    const names = (finding) => of.rows(finding, 0, 100).rows.map((row) => (row.row === 'item' ? row.title : row.count));
    return Object.fromEntries(FINDINGS.map((it) => [it, names(it)]).filter(([, list]) => list.length > 0));
  }
  return { documents, catalog, health, examine, locking, add, lists };
}

describe('the sieve', () => {
  let sieve;
  beforeAll(async () => void (sieve = await Sieve.load(async () => undefined)), 60_000);

  test.each([
    'x7#Qp!2z',
    'P@ssw0rd2024',
    'drowssap#Zq7',
    'sunnnnertime',
    'qwertyuiop[]k4',
    'zyxwvutsrqpo',
    'k9#fk9#fk9#fk9#f',
    '17.03.1987Qz',
    'MondayTuesdayWednesdayFriday',
    'ｐａｓｓｗｏｒｄ１２３',
    'Strongroom#Zq',
    'abcabd'.repeat(9),
  ])('does not clear %s, which is weak', async (password) => {
    expect([await isWeak(password), sieve.isWeak(password) ?? true]).toEqual([true, true]);
  });

  test('never contradicts zxcvbn on one or two patterns', async () => {
    const { l33tTable } = new Options();
    const word = fc.nat(400).map((rank) => dictionary['passwords-common'][rank]);
    const disguised = fc
      .tuple(word, fc.nat(7), fc.nat(5))
      .map(([text, at, way]) =>
        [...text].map((it, index) => (index === at && l33tTable[it]?.at(way % l33tTable[it].length)) || it).join(''),
      );
    const piece = fc.oneof(
      word,
      disguised,
      word.map((text) => [...text].reverse().join('').toUpperCase()),
      fc.constantFrom('1999', '3/4/56', '13579', 'xsw23e', '7412', 'zzzzzzz', 'red-blue', 'oneTwo'),
      fc.string({ maxLength: 6 }),
    );
    await fc.assert(
      fc.asyncProperty(piece, piece, async (head, tail) => {
        const verdict = sieve.isWeak(head + tail);
        if (verdict !== undefined) expect(verdict).toBe(await isWeak(head + tail));
      }),
    );
  }, 60_000);

  test('clears passphrases, and all but a few generated passwords', () => {
    const character = fc.integer({ min: 33, max: 126 }).map((code) => String.fromCharCode(code));
    const generated = fc.sample(fc.noBias(fc.string({ unit: character, minLength: 20, maxLength: 20 })), 2000);
    expect(generated.filter((password) => sieve.isWeak(password) !== false).length).toBeLessThan(5);
    expect(sieve.isWeak('orbit walnut fjord lantern')).toBe(false);
  });
});

test.each([
  ['http://shop.example/login', { host: 'shop.example', local: false }],
  [' HTTP://localhost.example', { host: 'localhost.example', local: false }],
  ['http://172.32.0.1', { host: '172.32.0.1', local: false }],
  ['http://192.168.1.1', { host: '192.168.1.1', local: true }],
  ['http://attic:8100/', { host: 'attic', local: true }],
  ...['http://localhost:3000', 'http://app.localhost', 'http://127.1', 'http://[::1]/', 'http://abc.onion']
    .concat('shop.example', 'https://shop.example/?to=http://x', 'http://')
    .map((url) => [url, undefined]),
])('%s as plain HTTP is %j', (url, found) => {
  expect(plainAddressOf(login({ urls: [{ url }] }))).toEqual(found);
});

test('a card lasts through its month and a key through its day, and the earliest date counts', () => {
  const end = (type, values, more = {}) => expiryOf(login({ type, values, ...more }));
  expect(end('card', { expiryMonth: '2', expiryYear: '28' })).toBe(new Date(2028, 2, 1) - 1);
  expect(end('api-key', { expires: '2027-12-31' })).toBe(new Date(2028, 0, 1) - 1);
  expect(end('api-key', { expires: '2027-12-31' }, { expiresAt: 5 })).toBe(5);
  expect([end('card', { expiryMonth: '13', expiryYear: '28' }), end('api-key', { expires: 'soon' })]).toEqual([
    undefined,
    undefined,
  ]);
});

test('an account is its host, port and user, whatever the scheme, path or case', () => {
  const account = (url, username = 'ada') => accountOf(login({ urls: [{ url }], values: { username } }));
  expect(account('http://www.Shop.example:80/in', 'Ada ')).toBe(account('shop.example'));
  const apart = [
    account('shop.example'),
    account('shop.example:8100'),
    account('eu.shop.example'),
    account('shop.example', 'bo'),
  ];
  const notes = ['one', 'two'].map((text) => accountOf(login({ type: 'note', notes: text })));
  expect(new Set([...apart, ...notes]).size).toBe(6);
});

describe('the lists', () => {
  test('hold each finding, and no password', async () => {
    const { add, lists, health } = await open();
    const ago = (days) => Date.now() - days * DAY_MS;
    await add('fine', STRONG[0], { createdAt: ago(900), passwordChangedAt: ago(300) });
    await add('weak', 'Sunshine2024');
    await add('wq7-zk2-named', 'WQ7-zk2-named');
    await add('shares', STRONG[1]);
    await add('too', STRONG[1], {}, 'work');
    await add('open', undefined, { values: {}, urls: [{ url: 'http://open.example' }] });
    await add('old', `${STRONG[2]}1`, { createdAt: ago(366) });
    await add('undated', `${STRONG[2]}2`, { createdAt: 0 });
    await add('soon', `${STRONG[2]}3`, { expiresAt: ago(-29) });
    await add('twin', STRONG[2]);
    await add('twin-2', STRONG[2], { urls: [{ url: 'www.twin.example' }] });
    await add('twin-3', STRONG[2], { urls: [{ url: 'twin.example' }] }, 'work');
    await add('trashed', '1234', { trashedAt: 1 });
    expect(await lists()).toEqual({
      weak: ['weak', 'wq7-zk2-named'],
      reused: [2, 'shares', 'too'],
      http: ['open'],
      old: ['old', 'soon'],
      duplicates: [2, 'twin', 'twin-2'],
    });
    expect(health.summary()).toMatchObject({
      counts: { items: 12, passwords: 11, services: 10, folders: 0 },
      grades: { urgent: 2, attention: 5, clear: 5 },
      score: 72,
      breach: { state: 'off', checked: 0, unchecked: 11 },
    });
    const shown = JSON.stringify([health.summary(), FINDINGS.map((finding) => health.rows(finding, 0, 100))]);
    expect([...STRONG, 'Sunshine'].filter((password) => shown.includes(password))).toEqual([]);
  }, 60_000);

  test('after edits at any moment are those of a fresh examination', async () => {
    const step = fc.tuple(
      fc.constantFrom('a', 'b', 'c'),
      fc.constantFrom('short', ...STRONG, null),
      fc.nat(2),
      fc.boolean(),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(step), async (steps) => {
        const { documents, add, lists, health, examine } = await open();
        for (const [id, password, site, look] of steps) {
          const [ref, urls] = [{ vaultId: 'home', id }, [{ url: `http://${site}.example` }]];
          const base = documents.get('home', id);
          if (!password) await trashItems(documents, [ref]);
          else if (!base) await add(id, password, { urls });
          else
            await saveItem(documents, ref, base, {
              ...base,
              trashedAt: undefined,
              urls,
              values: { username: 'ada', password },
            });
          if (look) void health.examiner.finish();
        }
        const fresh = examine();
        expect(await lists()).toEqual(await lists(fresh));
        expect({ ...health.summary(), revision: 0 }).toEqual({ ...fresh.summary(), revision: 0 });
      }),
      { numRuns: 30 },
    );
  }, 60_000);

  test('look again only at the item that changed, and at nothing after a lock', async () => {
    const { add, health, locking } = await open();
    for (const password of STRONG) await add(password.slice(0, 2), password);
    await health.examiner.finish();
    await add('new', 'short');
    expect(health.summary().progress).toEqual({ step: 'items', done: 3, total: 4 });
    locking.abort(new Error('locked'));
    await expect(health.examiner.finish()).rejects.toThrow('locked');
  });
});

describe('a merge', () => {
  const textsOf = ({ title, values, urls, tags, fields, variables = [] }) => [
    ...[title, ...Object.values(values), ...urls.map(({ url }) => url), ...tags],
    ...[...fields, ...variables].map(({ value }) => value),
  ];
  /** Marks each text with its item, so that one which is lost can't be found in another's place. */
  const marked = (item, mark) => JSON.parse(JSON.stringify(item).replace(/"([a-d])"/g, `"$1${mark}"`));

  test('keeps every value, and replaces none of the kept item', () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(anyItem, fc.nat(2)), { minLength: 2, maxLength: 4 }), (drawn) => {
        const [kept, ...others] = drawn.map(([item, mark]) => marked(item, mark));
        const before = JSON.stringify([kept, others]);
        const { item } = mergeDuplicates(kept, others);
        checkItem(item);
        for (const one of [kept, ...others]) {
          expect(textsOf(item)).toEqual(expect.arrayContaining(textsOf(one)));
          expect(item.notes).toContain(one.notes);
        }
        expect(Object.entries(item.values)).toEqual(expect.arrayContaining(Object.entries(kept.values)));
        expect(JSON.stringify([kept, others])).toBe(before);
      }),
    );
  });

  test('carries files, passkeys, history and pins, hides secrets, and can be undone', async () => {
    const { documents, catalog, health, add, lists } = await open();
    const extras = {
      attachments: [{ id: 'file', name: 'scan.pdf', size: 1, key: 'key', hashes: ['hash'] }],
      passkeys: [{ id: 'id', site: 'shop.example', userHandle: 'h', username: 'ada', key: 'private-key' }],
      passwordHistory: [{ password: 'former-secret', until: 5 }],
      earlier: [login()],
      expiresAt: 4e12,
      newerKey: 'kept',
    };
    const kept = await add('shop', STRONG[0], { importId: 'import' });
    const other = await add('copy', STRONG[1], {
      ...extras,
      urls: [{ url: 'https://www.shop.example/in' }],
      createdAt: 1000,
      fields: [field('pin', 'pin-secret', true)],
      conflicts: [{ id: 'c', path: 'values.password', value: 'lost-secret' }],
    });
    await documents.edit(pinChanges(catalog, [other.id], true));
    const before = [kept, other].map((ref) => itemAt(documents, ref));
    await health.examiner.read();
    const preview = previewMerge(health, other);
    expect(preview).toMatchObject({
      kept,
      gains: expect.arrayContaining(['It is pinned.', 'The file “scan.pdf” is attached.']),
    });
    expect(JSON.stringify(preview)).not.toMatch(/-secret|private-key|Hq4|vT7/);

    const undo = await mergeInto({ documents }, catalog, kept, [other.id]);
    const merged = itemAt(documents, kept);
    expect(merged).toMatchObject({ ...extras, createdAt: 1000, passwordChangedAt: before[0].createdAt });
    expect(merged.importId).toBeUndefined();
    expect(merged.fields.filter(({ hidden }) => hidden).map(({ value }) => value)).toEqual([
      STRONG[1],
      'pin-secret',
      'lost-secret',
    ]);
    expect([await lists(), catalog.account.pins.has(kept.id)]).toEqual([{}, true]);

    await undo();
    expect([kept, other].map((ref, index) => sameContent(itemAt(documents, ref), before[index]))).toEqual([true, true]);
    expect([...catalog.account.pins.keys()]).toEqual([other.id]);
  });

  test('refuses items that are no duplicates or do not fit into one, and changes nothing', async () => {
    const { documents, catalog, add } = await open();
    const tags = (mark) => Array.from({ length: 60 }, (_, index) => mark + index);
    const kept = await add('shop', STRONG[0], { tags: tags('a') });
    await add('copy', STRONG[0], { tags: tags('b'), urls: [{ url: 'shop.example' }] });
    await add('bank', STRONG[0]);
    await expect(mergeInto({ documents }, catalog, kept, ['bank'])).rejects.toThrow('no longer duplicates');
    await expect(mergeInto({ documents }, catalog, kept, ['copy'])).rejects.toThrow('at most 100 tags');
    expect(documents.waiting).toBe(3);
  });
});
