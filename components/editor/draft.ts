import type { Item, ValuePath } from '@/lib/items/item';

/** What each part of the editor works on. */
export interface Draft {
  item: Item;
  change: (change: Partial<Item>) => void;
  /** Reads a stored secret of the item being edited. */
  reveal: (path: ValuePath) => Promise<string>;
}
