import type { ImportResult, MappedTable, PlacedEntry } from '@/lib/formats/types';
import type { ItemType } from '@/lib/items/item';
import { MASK } from '@/lib/items/paths';
import { subtitleOf } from '@/lib/items/subtitle';
import type { VaultPlan } from './plan';

export type Fate = 'fresh' | 'alreadyThere' | 'skipped';

/** Holds no secret. */
export interface PreviewRow {
  where: string;
  /** Null for a skipped row. */
  type: ItemType | null;
  title: string;
  /** The username or the like, or why the row is skipped. */
  detail: string;
  folder: string;
}

export interface ImportPreview {
  /** The format's name for people, such as "Chrome CSV". */
  format: string;
  counts: Record<Fate, number>;
  /** What comes with the fresh items. */
  folders: number;
  files: number;
  warnings: string[];
  /** The warnings of the first hundred offers, and how many there are. */
  offers: { warnings: string[]; count: number };
  /** For a backup: where it goes. */
  vaults?: { name: string; isNew: boolean }[];
  /** The cells of columns that are taken for secrets are `MASK`. */
  table?: MappedTable;
  encoding?: string;
}

const SECRET_ROLES = ['password', 'totp', 'hidden'];

function masked(table: MappedTable): MappedTable {
  const shown = (cell: string, column: number): string =>
    cell !== '' && SECRET_ROLES.includes(table.roles[column] ?? 'hidden') ? MASK : cell.slice(0, 100);
  return { ...table, sample: table.sample.map((row) => row.map(shown)) };
}

export function previewOf(result: ImportResult, plans: VaultPlan[]): ImportPreview {
  const sum = (count: (plan: VaultPlan) => number): number => plans.reduce((all, plan) => all + count(plan), 0);
  return {
    format: result.formatName,
    counts: {
      fresh: sum(({ fresh }) => fresh.length),
      alreadyThere: sum(({ alreadyThere }) => alreadyThere.length),
      skipped: result.skipped.length,
    },
    folders: sum(({ missingFolders }) => missingFolders.length),
    files: sum(({ fresh }) => fresh.reduce((all, { files = [] }) => all + files.length, 0)),
    warnings: result.warnings,
    offers: { warnings: result.offers.slice(0, 100).map(({ warning }) => warning), count: result.offers.length },
    vaults: result.backup && plans.map(({ name, vaultId }) => ({ name, isNew: vaultId === undefined })),
    table: result.table && masked(result.table),
    encoding: result.encoding,
  };
}

const rowOf = ({ where, item, folder, vault }: PlacedEntry): PreviewRow => ({
  where,
  type: item.type,
  title: item.title,
  detail: subtitleOf(item),
  folder: (vault === undefined ? folder : [vault, ...folder]).join(' / '),
});

export function previewRows(
  result: ImportResult,
  plans: VaultPlan[],
  fate: Fate,
  from: number,
  to: number,
): PreviewRow[] {
  if (fate !== 'skipped')
    return plans
      .flatMap((plan) => plan[fate])
      .slice(from, to)
      .map(rowOf);
  return result.skipped
    .slice(from, to)
    .map(({ where, reason }) => ({ where, type: null, title: '', detail: reason, folder: '' }));
}
