import { emptyItem, newField } from '@/lib/items/create';
import { ITEM_TYPES, type Item, type ItemType } from '@/lib/items/item';
import { specOf, valueSpecOf } from '@/lib/items/specs';
import { ITEM_LIMITS } from '@/lib/items/validate';
import type { ImportedFile, ImportEntry } from '../../../types';
import { expiryOf, timeOf } from './dates';
import { isOpenLabel, placeOf } from './labels';

export type DateKey = 'createdAt' | 'updatedAt' | 'passwordChangedAt' | 'expiresAt';

/**
 * An item while its row is read. Values are taken before the type is known, and `finish` turns each that the type
 * has no place for into a custom field. Empty values are ignored throughout.
 */
export class Draft {
  /** Unless it is set, the type is told from the values. */
  type: ItemType | undefined;
  readonly item: Item;
  folder: string[] = [];
  pinned = false;
  files: ImportedFile[] | undefined;
  /** The row is no item: it only says that `folder` exists. */
  isFolder = false;
  /** What the user should check, each as the end of a sentence that begins with the row. None holds a secret. */
  readonly doubts: string[] = [];
  /** Values that the product may have garbled. `reason` ends a sentence that begins with the item. */
  readonly offers: { reason: string; value: string }[] = [];

  readonly #values: { key: string; value: string; label?: string }[] = [];
  readonly #labelled: { label: string; value: string }[] = [];
  readonly #urls = new Set<string>();
  readonly #dates: Partial<Record<DateKey, number>> = {};

  constructor(readonly now: number) {
    this.item = emptyItem('login', now);
  }

  text(key: 'title' | 'notes', value: string, label: string): void {
    if (this.item[key] === '') this.item[key] = value;
    else if (this.item[key] !== value) this.field(label, value, key === 'notes');
  }

  /** For a value whose key in `Item.values` is known. The first one for a key gets the place. */
  value(key: string, value: string, label?: string): void {
    if (value !== '') this.#values.push({ key, value, label });
  }

  /** For a value that only its label explains. */
  labelled(label: string, value: string): void {
    if (value !== '') this.#labelled.push({ label, value });
  }

  field(name: string, value: string, hidden = true): void {
    // One past the limit is enough for the item to be refused.
    if (value !== '' && this.item.fields.length <= ITEM_LIMITS.fields)
      this.item.fields.push(newField(name, value, hidden));
  }

  url(url: string): void {
    if (url.trim() !== '') this.#urls.add(url.trim());
  }

  date(key: DateKey, text: string, label: string): void {
    if (/^\s*0?$/.test(text)) return;
    const time = timeOf(text);
    if (time === undefined) {
      this.field(label, text, false);
      this.doubts.push('has a date in an unclear form, which is kept as a custom field. Write dates as YYYY-MM-DD');
    } else this.#dates[key] = time;
  }

  trash(): void {
    this.item.trashedAt = this.now;
  }

  finish(): ImportEntry {
    const { item } = this;
    item.type = this.type ?? this.#likelyType();
    for (const { key, value, label } of this.#values) {
      if (this.#place(key, value)) continue;
      const spec = ITEM_TYPES.map((type) => valueSpecOf(type, key)).find(Boolean);
      this.field(label ?? spec?.label ?? key, value, spec?.secret === true);
    }
    for (const { label, value } of this.#labelled) {
      const key = placeOf(item.type, label);
      if (!key || !this.#place(key, value)) this.field(label.replace(/^\*/, ''), value, !isOpen(label));
    }
    for (const url of this.#urls) {
      if (specOf(item.type).hasUrls) item.urls.push({ url });
      else this.field('Website', url, false);
    }

    const { createdAt, updatedAt, passwordChangedAt } = this.#dates;
    item.createdAt = createdAt ?? updatedAt ?? this.now;
    item.updatedAt = updatedAt ?? passwordChangedAt ?? item.createdAt;
    const { folder, pinned, files } = this;
    return { item: { ...item, ...this.#dates }, folder, pinned, ...(files && { files }) };
  }

  /** False if the type has no such place, or it holds something else. */
  #place(key: string, value: string): boolean {
    const { type, values } = this.item;
    if (key === 'url') {
      this.url(value);
      return true;
    }
    if (key === 'expiry') {
      const expiry = expiryOf(value);
      return !!expiry && this.#place('expiryMonth', expiry.month) && this.#place('expiryYear', expiry.year);
    }
    return valueSpecOf(type, key) !== undefined && (values[key] ??= value) === value;
  }

  #likelyType(): ItemType {
    if (this.#values.some(({ key }) => valueSpecOf('login', key))) return 'login';
    const has = (type: ItemType, ...keys: string[]) =>
      this.#labelled.some(({ label }) => keys.includes(placeOf(type, label) ?? ''));
    if (has('card', 'number') && has('card', 'code', 'cardholder')) return 'card';
    if (has('login', 'password', 'totp')) return 'login';
    if (has('identity', 'firstName', 'lastName')) return 'identity';
    if (this.#urls.size > 0 || has('login', 'username', 'email', 'url')) return 'login';
    return this.item.notes !== '' || this.item.fields.length + this.#labelled.length > 0 ? 'note' : 'login';
  }
}

/** Enpass marks a secret's label with a star. */
const isOpen = (label: string) => !label.startsWith('*') && isOpenLabel(label);
