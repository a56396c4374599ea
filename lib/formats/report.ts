import type { EarlierPassword, ItemType, Passkey } from '@/lib/items/item';
import { sizeOf } from './files';
import type { ColumnMapping, ImportEntry, ImportResult, SkippedEntry } from './types';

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
  /** The apps ask for the PIN before they show it. */
  guarded: boolean;
  createdAt: string;
  updatedAt: string;
  expiresAt: string | null;
  attachments: { name: string; size: number }[];
  passkeys: Passkey[];
  passwordHistory: EarlierPassword[];
  /** Earlier versions, newest first. */
  history: ReportedItem[];
  /** Only in a Strongroom backup. */
  vault?: string;
}

export interface ImportReport {
  format: string;
  warnings: string[];
  skipped: SkippedEntry[];
  folders: string[];
  /** For a table of no known format: what each column was taken for. */
  columns?: { name: string; role: ColumnMapping['roles'][number] | undefined }[];
  items: ReportedItem[];
}

/** The JSON of a dry run. It holds every secret in the clear. */
export function reportOf({ format, warnings, offers, skipped, folders, entries, table }: ImportResult): ImportReport {
  return {
    format,
    warnings: [...warnings, ...offers.map(({ warning, value }) => `${warning} Offered instead: ${value}`)],
    skipped,
    folders: folders.map((path) => path.join('/')),
    columns: table?.names.map((name, index) => ({ name, role: table.roles[index] })),
    items: entries.map(reportItem),
  };
}

const timeOf = (time: number): string => new Date(time).toJSON() ?? '';

function reportItem({ item, folder, pinned, files = [], vault }: ImportEntry): ReportedItem {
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
    guarded: item.guarded ?? false,
    trashed: item.trashedAt !== undefined,
    createdAt: timeOf(item.createdAt),
    updatedAt: timeOf(item.updatedAt),
    expiresAt: item.expiresAt === undefined ? null : timeOf(item.expiresAt),
    attachments: files.map((file) => ({ name: file.name, size: sizeOf(file) })),
    passkeys: item.passkeys ?? [],
    passwordHistory: item.passwordHistory ?? [],
    history: (item.earlier ?? []).map((version) => reportItem({ item: version, folder, pinned })),
    vault,
  };
}
