import type { Item } from '@/lib/items/item';

export interface ImportEntry {
  /** Tidy and checked. Its `folderId` is null. */
  item: Item;
  /** Names from the top down; empty for no folder. */
  folder: string[];
  pinned: boolean;
}

export interface SkippedEntry {
  /** Such as "line 7". */
  where: string;
  reason: string;
}

/** No warning, place or reason holds a secret. */
export interface ImportResult {
  /** A stable slug, such as `chrome-csv`. */
  format: string;
  formatName: string;
  entries: ImportEntry[];
  /** Every folder, the empty ones too, each after its parent. */
  folders: string[][];
  warnings: string[];
  skipped: SkippedEntry[];
}
