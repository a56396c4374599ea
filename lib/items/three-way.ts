import { deepEqual, keysOfBoth, own, type JsonObject } from './plain-data';

/** The side that changed the value. Where both did, mine, unless I removed it. */
export function pickChanged<T>(base: T | undefined, mine: T, theirs: T): T {
  if (deepEqual(mine, base)) return theirs;
  return mine === undefined && !deepEqual(theirs, base) ? theirs : mine;
}

/** Merges two objects key by key. A key whose merged value is `undefined` is left out. */
export function mergeKeys<T extends object>(
  base: T | undefined,
  mine: T,
  theirs: T,
  pick: (base: unknown, mine: unknown, theirs: unknown, key: string) => unknown = pickChanged,
): T {
  const at = (side: T | undefined, key: string) => own(side as JsonObject | undefined, key);
  const entries = keysOfBoth(mine, theirs).map((key) => [
    key,
    pick(at(base, key), at(mine, key), at(theirs, key), key),
  ]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as T;
}

/**
 * Merges lists as sets. An entry that one side removed goes, unless the other changed it. The order is mine if
 * I rearranged the list and theirs if only they did; the other side's additions follow.
 */
export function mergeLists<T>(
  lists: { base: T[] | undefined; mine: T[] | undefined; theirs: T[] | undefined },
  keyOf: (entry: T) => string,
  mergeEntry: (base: T | undefined, mine: T, theirs: T) => T = pickChanged,
): T[] {
  if (deepEqual(lists.mine, lists.base)) return lists.theirs ?? [];
  if (deepEqual(lists.theirs, lists.base)) return lists.mine ?? [];

  const index = (list: T[] = []) => new Map(list.map((entry) => [keyOf(entry), entry]));
  const [base, mine, theirs] = [index(lists.base), index(lists.mine), index(lists.theirs)];
  const shared = (a: Map<string, T>, b: Map<string, T>) => [...a.keys()].filter((key) => b.has(key));
  const isRearranged = (side: Map<string, T>) => !deepEqual(shared(side, base), shared(base, side));
  const [first, second] = isRearranged(theirs) && !isRearranged(mine) ? [theirs, mine] : [mine, theirs];

  return [...new Set([...first.keys(), ...second.keys()])].flatMap((key) => {
    const [was, my, their] = [base.get(key), mine.get(key), theirs.get(key)];
    const entry = my !== undefined && their !== undefined ? mergeEntry(was, my, their) : pickChanged(was, my, their);
    return entry === undefined ? [] : [entry];
  });
}
