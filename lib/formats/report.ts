import type { ItemType } from '@/lib/items/item';
import type { ImportEntry, ImportResult, SkippedEntry } from './types';

export interface ReportedItem {
  type: ItemType;
  title: string;
  username: string;
  password: string;
  urls: string[];
  notes: string;
  totp: string;
  /** Such as `Work/Cloud`; empty for no folder. */
  folder: string;
  /** Custom fields, then variables. */
  fields: { name: string; value: string; hidden: boolean }[];
  /** The type's other values, such as a card's number. */
  values: Record<string, string>;
  tags: string[];
  pinned: boolean;
  trashed: boolean;
  createdAt: string;
  updatedAt: string;
}

export interface ImportReport {
  format: string;
  warnings: string[];
  skipped: SkippedEntry[];
  folders: string[];
  items: ReportedItem[];
}

/** The JSON of a dry run. It holds every secret in the clear. */
export function reportOf({ format, warnings, skipped, folders, entries }: ImportResult): ImportReport {
  return { format, warnings, skipped, folders: folders.map((path) => path.join('/')), items: entries.map(reportItem) };
}

function reportItem({ item, folder, pinned }: ImportEntry): ReportedItem {
  const { username = '', password = '', totp = '', ...values } = item.values;
  return {
    type: item.type,
    title: item.title,
    username,
    password,
    urls: item.urls.map(({ url }) => url),
    notes: item.notes,
    totp,
    folder: folder.join('/'),
    fields: [...item.fields, ...(item.variables ?? [])].map(({ name, value, hidden }) => ({ name, value, hidden })),
    values,
    tags: item.tags,
    pinned,
    trashed: item.trashedAt !== undefined,
    createdAt: new Date(item.createdAt).toISOString(),
    updatedAt: new Date(item.updatedAt).toISOString(),
  };
}
