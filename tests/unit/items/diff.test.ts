import { expect, test } from '@jest/globals';
import { diffItems } from '@/lib/items/diff';
import type { Item } from '@/lib/items/item';
import { MASK } from '@/lib/items/paths';
import { field, login } from './samples';

const rows = (before: Item, after: Item) => diffItems(before, after).map((change) => Object.values(change));

test('bookkeeping is no change', () => {
  expect(diffItems(login(), login({ updatedAt: 2, edits: ['e'] }))).toEqual([]);
});

test('every kind of change is listed, with secrets masked', () => {
  const after = login({
    title: 'Grove',
    values: { password: 'new' },
    urls: [],
    tags: ['b', 'a'],
    folderId: 'f',
    trashedAt: 1,
  });
  expect(rows(login(), after)).toEqual([
    ['title', 'Title', 'Orchard', 'Grove'],
    ['values.username', 'Username', 'ada', null],
    ['values.password', 'Password', MASK, MASK],
    ['urls', 'Websites', 'https://orchard.example/', null],
    ['tags', 'Tags', null, 'a, b'],
    ['folderId', 'Folder', null, 'f'],
    ['trashedAt', 'Trash', 'Not in the trash', 'In the trash'],
  ]);
});

test('a field is masked on both sides if either hides it', () => {
  const before = login({ fields: [field('a', '1'), field('b', 'open')] });
  const after = login({ fields: [field('a', '2', true, 'Door'), field('c', '')] });
  expect(rows(before, after)).toEqual([
    ['fields.a.name', 'Custom field name', 'Name a', 'Door'],
    ['fields.a.value', 'Door', MASK, MASK],
    ['fields.a.hidden', 'Door', 'Text field', 'Hidden field'],
    ['fields.c.name', 'Custom field name', null, 'Name c'],
    ['fields.b.value', 'Name b', 'open', null],
  ]);
});
