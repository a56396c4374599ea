import { searchTerms } from '@/lib/items/search';
import type { Catalog } from './catalog';
import type { Entry } from './entry';
import type { Query, Scope } from './types';

function scopeTest(catalog: Catalog, scope: Scope): (entry: Entry) => boolean {
  switch (scope.kind) {
    case 'all':
    case 'trash':
      return () => true;
    case 'pinned': {
      const { pins } = catalog.account;
      return ({ id }) => pins.has(id);
    }
    case 'conflicts':
      return ({ item }) => Boolean(item.conflicts?.length);
    case 'services':
      return ({ item }) => item.type === 'login';
    case 'vault':
      return ({ vaultId }) => vaultId === scope.vaultId;
    case 'type':
      return ({ item }) => item.type === scope.type;
    case 'tag':
      return ({ item }) => item.tags.includes(scope.tag);
    case 'folder': {
      const tree = catalog.treeOf(scope.vaultId);
      const inside = tree.descendants(scope.folderId);
      return ({ vaultId, item }) => vaultId === scope.vaultId && inside.has(tree.resolve(item.folderId) ?? '');
    }
  }
}

/** In the query's order. */
export function entriesInScope(catalog: Catalog, { scope, sort }: Omit<Query, 'text'>): Entry[] {
  const [inScope, trashed] = [scopeTest(catalog, scope), scope.kind === 'trash'];
  return catalog.sorted(sort).filter((entry) => (entry.item.trashedAt !== undefined) === trashed && inScope(entry));
}

/** The entries that hold every word of `text`. Those with the first word in their title come first. */
export function searchEntries(entries: readonly Entry[], text: string): readonly Entry[] {
  const [first, ...others] = searchTerms(text);
  if (first === undefined) return entries;
  const inTitle: Entry[] = [];
  const elsewhere: Entry[] = [];
  for (const entry of entries) {
    const at = entry.text.indexOf(first);
    if (at < 0 || (others.length > 0 && !others.every((term) => entry.text.includes(term)))) continue;
    (at < entry.item.title.length ? inTitle : elsewhere).push(entry);
  }
  return inTitle.concat(elsewhere);
}
