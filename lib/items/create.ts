import type { Field, Item, ItemType } from './item';

const ID_ALPHABET = 'abcdefghijklmnopqrstuvwxyz234567';
const ID_LENGTH = 10;

export function emptyItem(type: ItemType, now = Date.now()): Item {
  return {
    kind: 'item',
    type,
    title: '',
    values: {},
    urls: [],
    fields: [],
    ...(type === 'env' && { variables: [] }),
    notes: '',
    tags: [],
    folderId: null,
    createdAt: now,
    updatedAt: now,
  };
}

export function newField(name = '', value = '', hidden = false): Field {
  const bytes = crypto.getRandomValues(new Uint8Array(ID_LENGTH));
  const id = Array.from(bytes, (byte) => ID_ALPHABET.charAt(byte % ID_ALPHABET.length)).join('');
  return { id, name, value, hidden };
}
