import { emptyItem, newField } from '@/lib/items/create';
import type { Item, ItemType, ItemUrl, Passkey } from '@/lib/items/item';
import { isObject, own } from '@/lib/items/plain-data';
import { specOf, valueSpecOf } from '@/lib/items/specs';
import { ITEM_LIMITS } from '@/lib/items/validate';
import { hasCode } from '@/lib/protocol/errors';
import { LIMITS } from '@/lib/protocol/limits';
import { listOf, membersOf, textOf, timeOf } from '../../input/json';
import type { ImportedFile } from '../../types';
import type { AttachedFile } from './attached-files';

/** An item being put together from JSON of any shape. What can't go to its own place becomes a custom field. */
export class Draft {
  readonly item: Item;
  folder: string[] = [];
  pinned = false;
  readonly files: ImportedFile[] = [];
  /** Each goes on from "In item 7: ". */
  readonly warnings: string[] = [];
  readonly #urls = new Set<string>();

  constructor(type: ItemType, title: unknown, notes?: unknown) {
    this.item = { ...emptyItem(type), title: textOf(title), notes: textOf(notes) };
  }

  /** Sets one of the type's values. A second, different value becomes a field named `label`. */
  put(key: string, value: unknown, label?: string): void {
    const text = textOf(value);
    const { type, values } = this.item;
    const spec = valueSpecOf(type, key);
    if (spec && !values[key]) values[key] = text;
    else if (values[key] !== text) {
      const known = spec ?? valueSpecOf('login', key);
      this.keep(label || (known?.label ?? labelOf(key)), text, !known || known.secret === true);
    }
  }

  /** Puts the members that `keys` names, in its order, and keeps every other that isn't `handled`. */
  putAll(source: unknown, keys: Record<string, string>, handled: readonly string[] = []): void {
    if (!isObject(source)) return this.keep('Details', source);
    for (const [theirs, ours] of Object.entries(keys)) this.put(ours, own(source, theirs), labelOf(theirs));
    this.keepRest(source, [...Object.keys(keys), ...handled]);
  }

  /** Adds a custom field, unless the value is empty. */
  keep(name: string, value: unknown, hidden = true): void {
    const text = textOf(value);
    const isEmpty = text === '' || (typeof value === 'object' && (text === '[]' || text === '{}'));
    if (!isEmpty) this.item.fields.push(newField(name, text, hidden));
  }

  keepRest(source: unknown, handled: readonly string[]): void {
    for (const [key, value] of membersOf(source)) if (!handled.includes(key)) this.keep(labelOf(key), value);
  }

  addNotes(value: unknown): void {
    this.item.notes = [this.item.notes, textOf(value)].filter(Boolean).join('\n\n');
  }

  /** The same address again is left out. */
  addUrl(value: unknown, match?: ItemUrl['match']): void {
    const url = textOf(value);
    if (url === '' || this.#urls.has(url)) return;
    this.#urls.add(url);
    if (specOf(this.item.type).hasUrls) this.item.urls.push({ url, ...(match && { match }) });
    else this.keep('Website', url, false);
  }

  addTags(tags: unknown): void {
    for (const tag of listOf(tags)) this.item.tags.push(textOf(tag));
  }

  /** Takes a card's `2027-08`, `202708`, `082027`, `08/2027` or `08/27`. */
  putExpiry(value: unknown): void {
    const text = textOf(value).trim();
    const parts =
      /^(?<year>[12]\d{3})-?(?<month>0[1-9]|1[0-2])$/.exec(text) ??
      /^(?<month>0?[1-9]|1[0-2]) ?[/-] ?(?<year>(?:\d\d){1,2})$/.exec(text) ??
      /^(?<month>0[1-9]|1[0-2])(?<year>20\d\d)$/.exec(text);
    const { month, year } = parts?.groups ?? {};
    if (!month || !year || this.item.type !== 'card' || this.item.values.expiryYear)
      return this.keep('Expiry date', value, false);
    this.put('expiryMonth', month.padStart(2, '0'));
    this.put('expiryYear', year.padStart(4, '20'));
  }

  setDates(created: unknown, updated: unknown): void {
    this.item.createdAt = timeOf(created) ?? timeOf(updated) ?? this.item.createdAt;
    this.item.updatedAt = timeOf(updated) ?? this.item.createdAt;
  }

  addEarlierPassword(value: unknown, until: unknown): void {
    const password = textOf(value);
    if (password !== '') (this.item.passwordHistory ??= []).push({ password, until: timeOf(until) ?? 0 });
  }

  /** `source` is kept as a hidden field if it didn't give a passkey. */
  addPasskey(passkey: Passkey | undefined, source: unknown): void {
    if (passkey) return void (this.item.passkeys ??= []).push(passkey);
    this.keep('Passkey', isObject(source) ? Object.fromEntries(membersOf(source)) : source);
    this.warnings.push('a passkey could not be read, and was kept as a hidden field.');
  }

  /** An item lives in one folder, so its further ones become tags. */
  place(paths: (string[] | undefined)[]): void {
    const [folder = [], ...others] = paths.filter((path): path is string[] => path !== undefined && path.length > 0);
    this.folder = folder;
    this.addTags(others.map((path) => path.join('/').slice(0, ITEM_LIMITS.tagLength)));
  }

  archive(): void {
    this.addTags('Archived');
  }

  /** Its days in the trash start again, or an old deletion would be purged on arrival. */
  trash(): void {
    this.item.trashedAt = Date.now();
    this.warnings.push('it was in the trash, and goes to the trash.');
  }

  /** A file that can't come across leaves its name in a field, and a warning. */
  attach(name: string, file: AttachedFile | undefined): void {
    const fault = file ? this.#take(name, file) : 'It is not in the export.';
    if (!fault) return;
    this.keep('Missing attachment', name, false);
    this.warnings.push(`the attachment “${name.slice(0, 100)}” was left out. ${fault}`);
  }

  #take(name: string, file: AttachedFile): string | undefined {
    if (file.size > LIMITS.attachmentBytes) return `It is larger than ${LIMITS.attachmentBytes / 2 ** 20} MB.`;
    try {
      this.files.push({ name: name || 'Attachment', bytes: file.read() });
    } catch (error) {
      if (!hasCode(error, 'unreadable_file')) throw error;
      return error.message;
    }
  }
}

/** `routingNumber` and `routing_number` become "Routing number". */
export function labelOf(key: string): string {
  const words = key.replace(/([a-z\d])(?:[_-]|(?=[A-Z]))(?=[A-Za-z])/g, '$1 ').toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** A field's name with that of its section, if it has one. */
export function inSection(section: unknown, name: unknown): string {
  return [textOf(section).slice(0, 100), textOf(name)].filter(Boolean).join(': ');
}
