import { isObject, type JsonObject } from '@/lib/items/plain-data';
import type { Collector } from '../../collector';
import { listOf } from '../../input/json';
import { checkCount } from '../../limits';
import type { Draft } from './draft';

/** Accounts for every entry of a list. `place` goes before "item 7" where a file has several lists. */
export function addEntries(collector: Collector, list: unknown, read: (source: JsonObject) => Draft, place = ''): void {
  const entries = Array.isArray(list) ? list : listOf(list);
  checkCount(entries.length, 'items');
  const prefix = place && `${place.slice(0, 60)}, `;
  entries.forEach((source: unknown, index) => {
    const where = `${prefix}item ${index + 1}`;
    if (isObject(source)) addDraft(collector, where, read(source));
    else collector.skip(where, 'The entry is not an item.');
  });
}

export function addDraft(collector: Collector, place: string, { item, folder, pinned, files, warnings }: Draft): void {
  const name = item.title.trim().slice(0, 60);
  const where = name ? `${place} (“${name}”)` : place;
  item.passwordHistory?.sort((a, b) => b.until - a.until);
  if (!collector.add(where, { item, folder, pinned, ...(files.length > 0 && { files }) })) return;
  for (const warning of warnings) collector.warn(`In ${collector.within}${where}: ${warning}`);
}
