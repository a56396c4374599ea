import fc from 'fast-check';
import { emptyItem } from '@/lib/items/create';
import type { Field, Item, ItemType } from '@/lib/items/item';

export function login(change: Partial<Item> = {}): Item {
  return {
    ...emptyItem('login', 1000),
    title: 'Orchard',
    values: { username: 'ada', password: 'first-secret' },
    urls: [{ url: 'https://orchard.example/' }],
    ...change,
  };
}

export function field(id: string, value: string, hidden = false, name = `Name ${id}`): Field {
  return { id, name, value, hidden };
}

export const FUTURE_TYPE = 'boat' as ItemType;

/** Few distinct ids and texts, so that two samples often collide. */
const text = fc.constantFrom('a', 'b', 'c', 'd');
const fields = fc.uniqueArray(
  fc.record(
    { id: fc.constantFrom('x', 'y.z', '__proto__'), name: text, value: text, hidden: fc.boolean() },
    { noNullPrototype: true },
  ),
  { selector: ({ id }) => id },
);

export const anyItem: fc.Arbitrary<Item> = fc
  .record({
    title: text,
    notes: fc.oneof(text, fc.constant('')),
    values: fc
      .array(fc.tuple(fc.constantFrom('username', 'password', '__proto__', 'constructor'), text))
      .map((entries) => Object.fromEntries(entries)),
    urls: fc.uniqueArray(text).map((urls) => urls.map((url) => ({ url }))),
    tags: fc.uniqueArray(text),
    fields,
    variables: fields,
    folderId: fc.option(text),
  })
  .map(login);
