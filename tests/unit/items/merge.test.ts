import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { resolveConflict } from '@/lib/items/conflicts';
import type { Item } from '@/lib/items/item';
import { mergeDocuments, sameContent } from '@/lib/items/merge';
import { withPasswordChange } from '@/lib/items/password-history';
import { FIELD_LISTS, valueAt } from '@/lib/items/paths';
import { checkItem } from '@/lib/items/validate';
import { anyItem, field, login } from './samples';

const base = login();
const withPassword = (password: string) => login({ values: { username: 'ada', password } });
const conflicted = mergeDocuments(base, withPassword('mine'), withPassword('theirs'));

function textPaths(item: Item): string[] {
  const ofFields = FIELD_LISTS.flatMap((list) =>
    (item[list] ?? []).flatMap(({ id }) => [`${list}.${id}.name`, `${list}.${id}.value`]),
  );
  return ['title', 'notes', ...Object.keys(item.values).map((key) => `values.${key}`), ...ofFields];
}

describe('any merge', () => {
  const forAll = (check: (base: Item | null, mine: Item, theirs: Item) => void) =>
    fc.assert(fc.property(fc.option(anyItem), anyItem, anyItem, check));

  test('loses nothing that either side wrote', () => {
    forAll((was, mine, theirs) => {
      const merged = mergeDocuments(was, mine, theirs);
      for (const side of [mine, theirs]) {
        for (const path of textPaths(side)) {
          const value = valueAt(side, path);
          if (!value || (was && valueAt(was, path) === value)) continue;
          const others = (merged.conflicts ?? []).filter((conflict) => conflict.path === path);
          expect([valueAt(merged, path), ...others.map((conflict) => conflict.value)]).toContain(value);
        }
        expect(merged.tags).toEqual(expect.arrayContaining(side.tags.filter((tag) => !was?.tags.includes(tag))));
        const newUrls = side.urls.filter(({ url }) => !was?.urls.some((old) => old.url === url));
        expect(merged.urls).toEqual(expect.arrayContaining(newUrls));
      }
    });
  });

  test('takes the changed side when only one changed', () => {
    forAll((_, was, changed) => {
      expect(sameContent(mergeDocuments(was, changed, was), changed)).toBe(true);
      expect(sameContent(mergeDocuments(was, was, changed), changed)).toBe(true);
      expect(sameContent(mergeDocuments(was, changed, changed), changed)).toBe(true);
    });
  });

  test('is repeatable, valid, and leaves its inputs alone', () => {
    forAll((was, mine, theirs) => {
      const before = JSON.stringify([was, mine, theirs]);
      const merged = mergeDocuments(was, mine, theirs);
      expect(() => checkItem(merged)).not.toThrow();
      expect(JSON.stringify(mergeDocuments(was, mine, theirs))).toBe(JSON.stringify(merged));
      expect(JSON.stringify([was, mine, theirs])).toBe(before);
      const ids = (merged.conflicts ?? []).map(({ id }) => id);
      expect(new Set(ids).size).toBe(ids.length);
    });
  });

  test('adds no conflict when the same edit is merged again', () => {
    forAll((was, mine, theirs) => {
      const merged = mergeDocuments(was, mine, theirs);
      expect(mergeDocuments(was, mine, merged).conflicts).toEqual(merged.conflicts);
    });
  });
});

describe('fields and lists', () => {
  test('a rename and a new value of one field both arrive', () => {
    const [was, mine, theirs] = [field('a', '1'), field('a', '1', true, 'Door'), field('a', '2')];
    const merged = mergeDocuments(login({ fields: [was] }), login({ fields: [mine] }), login({ fields: [theirs] }));
    expect(merged).toEqual(login({ fields: [field('a', '2', true, 'Door')] }));
  });

  test('a change beats a removal, and an untouched field goes', () => {
    const was = login({ fields: [field('a', '1'), field('b', '1')] });
    const removed = login({ values: {} });
    const changed = { ...withPassword('new'), fields: [field('a', '2'), field('b', '1')] };
    const expected = login({ values: { password: 'new' }, fields: [field('a', '2')] });
    expect(mergeDocuments(was, removed, changed)).toEqual(expected);
    expect(mergeDocuments(was, changed, removed)).toEqual(expected);
  });

  test('their reordering survives my addition', () => {
    const tagged = (...tags: string[]) => login({ tags });
    expect(mergeDocuments(tagged('a', 'b'), tagged('a', 'b', 'c'), tagged('b', 'a')).tags).toEqual(['b', 'a', 'c']);
  });

  test('unknown keys merge one by one, and the edits are theirs', () => {
    const version = (x: number, y: number, edit: string) => ({ ...base, x: { x }, y, edits: [edit] });
    expect(mergeDocuments(version(1, 1, 'b'), version(2, 1, 'm'), version(1, 2, 't'))).toEqual(version(2, 2, 't'));
  });

  test('other kinds merge by key, and mine wins a tie', () => {
    const folder = { kind: 'folder', name: 'A', order: 0 };
    const merged = mergeDocuments(folder, { ...folder, name: 'Mine' }, { ...folder, name: 'Theirs', order: 2 });
    expect(merged).toEqual({ kind: 'folder', name: 'Mine', order: 2 });
  });
});

describe('the trash', () => {
  const trashed = login({ trashedAt: 5 });

  test.each<[string, Item | null, Item, Item, number | undefined]>([
    ['an edit beats trashing', base, trashed, login({ notes: 'edit' }), undefined],
    ['bookkeeping is no edit', base, trashed, login({ updatedAt: 9, edits: ['e'] }), 5],
    [
      'an edit that the trashed side has is no reason to restore',
      base,
      { ...trashed, notes: 'e' },
      login({ notes: 'e' }),
      5,
    ],
    ['a restore stands', trashed, base, { ...trashed, notes: 'edit' }, undefined],
    ['without a base the item stays out', null, trashed, base, undefined],
  ])('%s', (_, was, one, other, trashedAt) => {
    expect(mergeDocuments(was, one, other).trashedAt).toBe(trashedAt);
    expect(mergeDocuments(was, other, one).trashedAt).toBe(trashedAt);
  });
});

describe('conflicts', () => {
  const { id } = conflicted.conflicts![0]!;

  test('mine is current whatever the clocks say, and theirs is kept', () => {
    expect(mergeDocuments(base, withPassword('mine'), { ...withPassword('theirs'), updatedAt: 9e12 })).toMatchObject({
      values: { password: 'mine' },
      conflicts: [{ path: 'values.password', value: 'theirs' }],
    });
  });

  test('the id tells nothing about the value', () => {
    expect(mergeDocuments(base, withPassword('mine'), withPassword('other')).conflicts![0]!.id).toBe(id);
  });

  test('either value can be kept', () => {
    expect(resolveConflict(conflicted, id, 'current')).toEqual(withPassword('mine'));
    expect(resolveConflict(conflicted, id, 'other')).toEqual(withPassword('theirs'));
    expect(resolveConflict(conflicted, 'settled', 'other')).toBe(conflicted);
  });

  test('a resolved one stays resolved', () => {
    const merged = mergeDocuments(
      conflicted,
      { ...conflicted, notes: 'n' },
      resolveConflict(conflicted, id, 'current'),
    );
    expect(merged).toEqual({ ...withPassword('mine'), notes: 'n' });
  });

  test('the value of a field that is gone comes back hidden', () => {
    const item = login({ conflicts: [{ id: 'c', path: 'fields.a.value', value: '0042' }] });
    expect(resolveConflict(item, 'c', 'other').fields).toEqual([field('a', '0042', true, 'Custom field')]);
  });
});

test('sameContent ignores key order and bookkeeping only', () => {
  const same = login({ values: { password: 'first-secret', username: 'ada' }, updatedAt: 2, edits: ['e'] });
  expect(sameContent(base, { ...same, trashedAt: undefined })).toBe(true);
  expect(sameContent(base, { ...same, trashedAt: 1 })).toBe(false);
  expect(sameContent(base, withPassword('other'))).toBe(false);
});

test('two devices’ replaced passwords and added passkeys are all kept', () => {
  const base = login();
  const change = (password, at) => ({
    ...withPasswordChange(base, login({ values: { password } }), at),
    passkeys: [{ id: password, site: 's', userHandle: 'u', username: '', key: 'k' }],
  });
  const mine = withPasswordChange(change('mine', 1), { ...change('mine', 1), values: { password: 'mine again' } }, 3);
  const merged = mergeDocuments(base, mine, change('theirs', 2));

  expect(merged.passwordHistory.map(({ password }) => password)).toEqual(['mine', 'first-secret', 'first-secret']);
  expect(merged.passkeys.map(({ id }) => id)).toEqual(['mine', 'theirs']);
  expect(merged.passwordChangedAt).toBe(3);
});
