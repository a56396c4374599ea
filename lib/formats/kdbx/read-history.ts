import { equalBytes } from '@/lib/crypto/bytes';
import type { EarlierPassword, Item } from '@/lib/items/item';
import type { ImportedFile } from '../types';
import type { Version } from './database';
import type { EntryExtras } from './extras';

export interface ReadVersion {
  item: Item;
  role: EntryExtras['role'];
}

/** `history` is in the file's order, the oldest first. */
export function withHistory(item: Item, history: ReadVersion[]): Item {
  if (history.length === 0) return item;
  const itemsOf = (role: ReadVersion['role']) => history.filter((one) => one.role === role).map((one) => one.item);
  // Merging two databases can leave versions out of order.
  const fromKeePass = itemsOf(undefined)
    .map(({ passwordHistory, ...version }): Item => version)
    .sort((a, b) => a.updatedAt - b.updatedAt)
    .reverse();

  const replaced: EarlierPassword[] = [];
  let changedAt: number | undefined;
  let next = item;
  for (const version of fromKeePass) {
    const { password = '' } = version.values;
    if (password !== (next.values.password ?? '')) {
      changedAt ??= next.updatedAt;
      if (password) replaced.push({ password, until: next.updatedAt });
    }
    next = version;
  }

  const passwordHistory = [...replaced, ...(item.passwordHistory ?? [])];
  // Restoring an old version in KeePass replaces the extras that list these.
  const listed = new Set(passwordHistory.map(({ password }) => password));
  for (const { values, updatedAt } of itemsOf('password').reverse())
    if (values.password && !listed.has(values.password))
      passwordHistory.push({ password: values.password, until: updatedAt });

  const earlier = [...fromKeePass, ...itemsOf('earlier').reverse()];
  return {
    ...item,
    ...(earlier.length > 0 && { earlier }),
    ...(passwordHistory.length > 0 && { passwordHistory }),
    ...(changedAt !== undefined && { passwordChangedAt: changedAt }),
  };
}

/**
 * The entry's attachments, and those that only its history has, since an item's earlier versions hold none.
 * `count` sees each one's size: many entries can share one attachment, and each gets a copy.
 */
export function allFiles(current: Version, history: Version[], count: (bytes: number) => void): ImportedFile[] {
  const files: ImportedFile[] = [];
  const bySize = new Map<number, Set<Uint8Array>>();
  const seen = new Set<Uint8Array>();
  for (const version of [current, ...history.toReversed()]) {
    for (const { name, bytes } of version.files) {
      if (!bytes || (version !== current && seen.has(bytes))) continue;
      seen.add(bytes);
      const peers = bySize.get(bytes.length) ?? new Set();
      if (version !== current) {
        count(peers.size * (bytes.length + 16));
        if ([...peers].some((peer) => equalBytes(peer, bytes))) continue;
      }
      count(bytes.length);
      bySize.set(bytes.length, peers.add(bytes));
      files.push({ name: version === current ? name : `(earlier) ${name}`, bytes });
    }
  }
  return files;
}
