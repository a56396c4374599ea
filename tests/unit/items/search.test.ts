import { expect, test } from '@jest/globals';
import { ITEM_TYPES } from '@/lib/items/item';
import { foldText, searchTerms, searchText } from '@/lib/items/search';
import { specOf } from '@/lib/items/specs';
import { subtitleOf } from '@/lib/items/subtitle';
import { field, FUTURE_TYPE, login } from './samples';

test.each([
  ['Crème BRÛLÉE', 'creme brulee'],
  ['Straße STRAẞE', 'strasse strasse'],
  ['Łódź Øre Æther', 'lodz ore aether'],
  ['İstanbul ılık', 'istanbul ilik'],
  ['ΟΔΌΣ', 'οδοσ'],
  ['Ｂａｎｋ d’or', "bank d'or"],
])('%s folds to %s', (text, folded) => {
  expect(foldText(text)).toBe(folded);
});

test('a query is split into folded terms', () => {
  expect(searchTerms('  Café\u00a0cafe  BANK ')).toEqual(['cafe', 'bank']);
  expect(searchTerms(' ')).toEqual([]);
});

test('everything open is searched', () => {
  const text = searchText(
    login({ notes: 'Café', tags: ['Work'], fields: [field('a', 'Blue'), field('b', 'x', true)] }),
  );
  for (const term of ['orchard.example', 'ada', 'cafe', 'work', 'blue', 'name b']) expect(text).toContain(term);
});

test.each([...ITEM_TYPES, FUTURE_TYPE])('no secret of a %s reaches search or the subtitle', (type) => {
  const secretKeys = specOf(type).values.flatMap(({ key, secret }) => (secret ? [key] : []));
  const values = Object.fromEntries([...secretKeys, 'future'].map((key) => [key, 'zzzz']));
  const item = login({ type, values, fields: [field('a', 'zzzz', true)], variables: [field('v', 'zzzz', true)] });
  expect(searchText(item) + subtitleOf(item)).not.toContain('zz');
});

test('a subtitle takes the most telling value that is set', () => {
  expect(subtitleOf(login())).toBe('ada');
  expect(subtitleOf(login({ values: {} }))).toBe('orchard.example');
  expect(subtitleOf(login({ type: 'server', values: { kind: 'network-device' } }))).toBe('Network device');
  expect(subtitleOf(login({ type: 'env', variables: [field('a', '')] }))).toBe('1 variable');
});

test('a protected item is found only by what a list shows', () => {
  const text = searchText(
    login({ guarded: true, notes: 'kept note', tags: ['money'], fields: [field('a', 'kept value')] }),
  );
  expect(text.split('\n')).toEqual(['orchard', 'ada', 'https://orchard.example/', 'money']);
});
