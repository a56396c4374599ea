import type { Item } from '@/lib/items/item';
import { foldText, searchText } from '@/lib/items/search';
import { serviceOf } from '@/lib/items/service';
import type { SortOrder } from './types';

/** One item in the catalog. What a first paint doesn't need is worked out when it is first asked for. */
export class Entry {
  /** Compared as plain text, which is many times faster than a collator. */
  readonly sortKey: string;
  /** A newer entry has replaced it. */
  gone = false;
  #text: string | undefined;
  #service: string | null | undefined;

  constructor(
    readonly vaultId: string,
    readonly id: string,
    readonly item: Item,
  ) {
    this.sortKey = foldText(item.title).replace(/\d+/g, withLength);
  }

  /** Its first line is the title. */
  get text(): string {
    return (this.#text ??= searchText(this.item));
  }

  get service(): string | null {
    if (this.#service === undefined) this.#service = serviceOf(this.item);
    return this.#service;
  }
}

/** Puts "server 9" before "server 10". */
const withLength = (digits: string): string => (digits.length < 9 ? digits.length : '9') + digits;

const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);
const byName = (a: Entry, b: Entry): number => compareText(a.sortKey, b.sortKey) || compareText(a.id, b.id);

export const ORDERS: Record<SortOrder, (a: Entry, b: Entry) => number> = {
  name: byName,
  modified: (a, b) => b.item.updatedAt - a.item.updatedAt || byName(a, b),
  created: (a, b) => b.item.createdAt - a.item.createdAt || byName(a, b),
};
