import type { Conflict, Item } from './item';
import { labelAt, parsePath, valueAt, withValueAt } from './paths';

/** Keeps one of a conflict's two values. A conflict that is already settled leaves the item as it is. */
export function resolveConflict(item: Item, conflictId: string, keep: 'current' | 'other'): Item {
  const { conflicts = [], ...rest } = item;
  const conflict = conflicts.find(({ id }) => id === conflictId);
  if (!conflict) return item;
  const open = conflicts.filter((other) => other !== conflict);
  const settled = open.length > 0 ? { ...rest, conflicts: open } : rest;
  return keep === 'current' ? settled : applyConflict(settled, conflict);
}

/** A value whose place is gone, or is unknown to this release, comes back as a hidden field. */
function applyConflict(item: Item, { id, path, value }: Conflict): Item {
  const place = parsePath(path);
  if (!place || place.in === 'conflicts')
    return { ...item, fields: [...item.fields, { id, name: path, value, hidden: true }] };
  if (place.in === 'list' && valueAt(item, path) === undefined) {
    const field = { id: place.id, name: labelAt(item, path), value: '', hidden: true, [place.property]: value };
    return { ...item, [place.list]: [...(item[place.list] ?? []), field] };
  }
  return withValueAt(item, path, value);
}
