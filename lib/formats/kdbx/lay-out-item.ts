import type { Field, Item, Passkey } from '@/lib/items/item';
import { deepEqual } from '@/lib/items/plain-data';
import { isSecretKey, valueSpecOf } from '@/lib/items/specs';
import { STANDARD_KEYS, type Strings } from './database';
import { FAVOURITE_TAG, type EntryExtras, type FieldExtras } from './extras';
import { passkeyStrings, takePasskey } from './passkey';
import { hasPlaceholder } from './references';
import { otpString } from './write-code';
import { fitsXml, shownName, shownValue } from './xml-text';

/** An item as the parts of a KeePass entry. */
export interface Layout {
  strings: Strings;
  tags: string[];
  extras: EntryExtras;
}

/** Hands out names that differ from each other, as the keys of an entry's strings and attachments must. */
export class UniqueNames {
  readonly #next: Map<string, number>;

  constructor(taken: string[] = []) {
    this.#next = new Map(taken.map((name) => [name, 2]));
  }

  claim(wanted: string, numbered = (number: number): string => `${wanted} (${number})`): string {
    let name = wanted;
    let number = this.#next.get(wanted) ?? 2;
    while (this.#next.has(name)) name = numbered(number++);
    this.#next.set(name, 2).set(wanted, number);
    return name;
  }
}

export function layOutItem(item: Item, pinned = false): Layout {
  const strings: Strings = new Map(STANDARD_KEYS.map((key) => [key, { value: '', protected: key === 'Password' }]));
  const names = new UniqueNames(STANDARD_KEYS);
  const exact: NonNullable<EntryExtras['exact']> = [];

  function put(key: string, value: string, secret: boolean, shown = shownValue(value)): string {
    strings.set(key, { value: shown, protected: secret || !fitsXml(shown) });
    if (shown !== value || hasPlaceholder(value)) exact.push({ key, shown, value });
    return key;
  }
  const add = (name: string, value: string, secret: boolean) =>
    put(names.claim(shownName(name) || 'Field'), value, secret);

  function addValue(name: string, value: string): string {
    if (name === 'username') return put('UserName', value, false);
    if (name === 'password') return put('Password', value, true);
    const otp = name === 'totp' && otpString(value, item.title);
    if (otp) {
      // KeePassXC would prefer a custom field of this name.
      names.claim('TOTP Settings');
      return put(names.claim('otp'), value, true, otp);
    }
    return add(valueSpecOf(item.type, name)?.label ?? name, value, isSecretKey(item.type, name));
  }

  function addField({ id, name, value, hidden }: Field): FieldExtras {
    const key = add(name, value, hidden);
    return { key, id, ...(key !== name && { name }), ...(!hidden && strings.get(key)?.protected && { open: true }) };
  }

  put('Title', item.title, false);
  put('Notes', item.notes, false);
  const urls = item.urls.map(({ url, match }, index) => {
    const key = index === 0 ? 'URL' : names.claim(index === 1 ? 'KP2A_URL' : `KP2A_URL_${index - 1}`);
    return { key: put(key, url, false), match };
  });
  const passkey = item.passkeys?.find(fitsKeePassXc);
  if (passkey) for (const [key, text] of passkeyStrings(passkey)) add(key, text.value, text.protected);
  const values = Object.entries(item.values).map(([name, value]) => ({ key: addValue(name, value), name }));
  const variables = item.variables?.map(addField);
  const fields = item.fields.map(addField);
  const tags = item.tags.map((value) => ({ shown: shownName(value.replace(/[;,]/g, ' ')) || '_', value }));

  const extras: EntryExtras = {
    type: item.type,
    values: unlessEmpty(values),
    urls: unlessEmpty(urls),
    fields: unlessEmpty(fields),
    variables,
    exact: unlessEmpty(exact),
    tags: unlessEmpty(tags),
    createdAt: item.createdAt,
    updatedAt: item.updatedAt,
    expiresAt: item.expiresAt,
    pinned: pinned || undefined,
    passkey: passkey && detailsOf(passkey),
    morePasskeys: unlessEmpty(item.passkeys?.filter((one) => one !== passkey)),
    passwordHistory: item.passwordHistory,
    passwordChangedAt: item.passwordChangedAt,
    conflicts: item.conflicts,
  };
  const shownTags = new Set([...tags.map(({ shown }) => shown), ...(pinned ? [FAVOURITE_TAG] : [])]);
  return { strings, tags: [...shownTags], extras };
}

function unlessEmpty<T>(list: T[] | undefined): T[] | undefined {
  return list?.length ? list : undefined;
}

function fitsKeePassXc(passkey: Passkey): boolean {
  const { id, site, userHandle, username, key } = passkey;
  return deepEqual(takePasskey(passkeyStrings(passkey)), { id, site, userHandle, username, key });
}

function detailsOf({ site, userHandle, username, key, ...details }: Passkey): EntryExtras['passkey'] {
  return details;
}
