import type { Document } from '@/lib/items/document';
import type { Item } from '@/lib/items/item';
import type { AccountRecords } from '../view/account-records';
import type { Catalog } from '../view/catalog';

/** Enough to know a token by, and far too little to use it. */
export const MARK_LENGTH = 10;
const MARK = /^[A-Za-z0-9]{10}$/;

/** A record of the account vault, under the trap's id. It names no item, so it holds for copies and moved items. */
export interface TrapMark extends Document {
  kind: 'trap';
  /** The start of the trap's token. */
  start: string;
}

export const isMark = (document: Document | undefined): document is TrapMark =>
  document?.kind === 'trap' && MARK.test(String((document as TrapMark).start));

export function holds({ values, urls, variables = [] }: Item, pattern: RegExp): boolean {
  return (
    Object.values(values).some((value) => pattern.test(value)) ||
    urls.some(({ url }) => pattern.test(url)) ||
    variables.some(({ value }) => pattern.test(value))
  );
}

/** The catalog makes its account records anew when the account vault changes. */
const patterns = new WeakMap<AccountRecords, RegExp | null>();

function patternOf({ account, documents }: Catalog): RegExp | null {
  if (!patterns.has(account)) {
    const starts: string[] = [];
    documents.forEach(
      documents.accountVault()?.id ?? '',
      (document) => isMark(document) && starts.push(document.start),
    );
    patterns.set(account, starts.length > 0 ? new RegExp(starts.join('|')) : null);
  }
  return patterns.get(account) ?? null;
}

/**
 * Whatever sends an item's values anywhere, or opens its address, without being told to asks this first. No screen may
 * show the answer.
 */
export function isTrap(catalog: Catalog, item: Item): boolean {
  const pattern = patternOf(catalog);
  return pattern !== null && holds(item, pattern);
}
