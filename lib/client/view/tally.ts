import type { Item } from '@/lib/items/item';

export class Counts<Key> extends Map<Key, number> {
  add(key: Key, by: number): void {
    const count = (this.get(key) ?? 0) + by;
    if (count === 0) this.delete(key);
    else this.set(key, count);
  }
}

/** One vault's counts, kept up as items come and go so that an edit doesn't recount the vault. */
export class Tally {
  live = 0;
  trash = 0;
  conflicts = 0;
  readonly types = new Counts<string>();
  readonly tags = new Counts<string>();
  readonly folders = new Counts<string>();

  count(item: Item, by: 1 | -1): void {
    if (item.trashedAt !== undefined) {
      this.trash += by;
      return;
    }
    this.live += by;
    if (item.conflicts?.length) this.conflicts += by;
    this.types.add(item.type, by);
    for (const tag of item.tags) this.tags.add(tag, by);
    if (item.folderId !== null) this.folders.add(item.folderId, by);
  }
}
