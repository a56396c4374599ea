import type { Field, Item } from '@/lib/items/item';

/**
 * Equal for two items that hold the same, whatever their ids, dates, folder, trash state and the order of their
 * lists. It is the content itself, not a hash: no collision can make an import skip an item, and it must be
 * treated as a secret.
 */
export function contentKey(item: Item, files: { name: string; size: number }[] = item.attachments ?? []): string {
  const fieldSet = (fields: Field[] = []) => sorted(fields.map(({ name, value, hidden }) => [name, value, hidden]));
  return JSON.stringify([
    item.type,
    item.title,
    item.notes,
    sorted(Object.entries(item.values).filter(([, value]) => value !== '')),
    item.urls.map(({ url }) => url).sort(),
    item.tags.toSorted(),
    fieldSet(item.fields),
    fieldSet(item.variables),
    item.passkeys?.map(({ id }) => id).sort() ?? [],
    sorted(files.map(({ name, size }) => [name, size])),
  ]);
}

function sorted(rows: unknown[][]): string[] {
  return rows.map((row) => JSON.stringify(row)).sort();
}
