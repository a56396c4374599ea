import { expect, test } from '@jest/globals';
import { emptyItem } from '@/lib/items/create';
import { ITEM_TYPES, type Item } from '@/lib/items/item';
import { checkItem, isFolder, isItem, tidyItem } from '@/lib/items/validate';
import { field, FUTURE_TYPE, login } from './samples';

test('tidying drops blanks, and leaves passwords, notes and unknown keys alone', () => {
  const kept = { notes: ' line\r\n', future: [1] };
  const item = login({
    ...kept,
    title: ' Orchard ',
    values: { username: '', password: '  ' },
    urls: [{ url: ' ' }, { url: ' a.example ' }],
    fields: [field('a', '', true, ''), field('b', ' ', false, ''), field('c', '')],
    tags: [' work', 'work', ''],
  });
  expect(tidyItem(item)).toEqual(
    login({
      ...kept,
      values: { password: '  ' },
      urls: [{ url: 'a.example' }],
      fields: item.fields.slice(1),
      tags: ['work'],
    }),
  );
});

test.each<[Partial<Item>, string]>([
  [{ urls: [{ url: 'https://www.pear.example/a' }] }, 'pear.example'],
  [{ urls: [] }, 'ada'],
  [{ urls: [], values: { password: 'secret' } }, 'Login'],
  [{ urls: [], type: FUTURE_TYPE }, 'Secure note'],
])('an empty title falls back (%#)', (change, title) => {
  expect(tidyItem(login({ title: ' ', ...change })).title).toBe(title);
});

test.each<[Partial<Item>, string]>([
  [{ title: 'x'.repeat(1001) }, '1,000 characters'],
  [{ tags: ['x'.repeat(201)] }, '200 characters'],
  [{ tags: Array.from({ length: 101 }, (_, index) => `t${index}`) }, '100 tags'],
  [{ fields: Array.from({ length: 1001 }, (_, index) => field(`f${index}`, '')) }, '1,000 custom fields'],
  [{ fields: [field('a', '1'), field('a', '2')] }, 'same id'],
  [{ notes: '€'.repeat(350_000) }, '1 MB'],
])('a refusal states the limit (%#)', (change, message) => {
  expect(() => checkItem(login(change))).toThrow(message);
});

test('an item of exactly 1 MB fits', () => {
  const room = 2 ** 20 - JSON.stringify(login()).length;
  expect(() => checkItem(login({ notes: 'x'.repeat(room) }))).not.toThrow();
  expect(() => checkItem(login({ notes: 'x'.repeat(room + 1) }))).toThrow('1 MB');
});

test.each([...ITEM_TYPES, FUTURE_TYPE])('an empty %s is an item', (type) => {
  expect(isItem(emptyItem(type))).toBe(true);
});

test.each([
  { kind: 'folder' },
  { title: 1 },
  { values: { password: 1 } },
  { values: [] },
  { urls: ['a'] },
  { fields: [null] },
  { variables: {} },
  { conflicts: [{}] },
  { folderId: undefined },
  { trashedAt: 'now' },
])('%j is not the shape of an item', (change) => {
  expect(isItem({ ...login(), ...change })).toBe(false);
});

test('a folder is told by its shape', () => {
  const folder = { kind: 'folder', name: 'Work', parentId: null, icon: 'future', order: 0 };
  expect([folder, { ...folder, order: '0' }, null, login()].map(isFolder)).toEqual([true, false, false, false]);
});
