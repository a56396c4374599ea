import type { ExportVault } from '@/lib/formats/exporter';
import { EXPORT_FORMATS, type ExportFormatName } from '@/lib/formats/exporters/list';
import { plausibleTime, suggestTrapTitle, trapItem, trapVariables } from '@/lib/items/trap-items';
import type { Session } from '../account/session';
import type { Catalog } from '../view/catalog';
import { registerTrap } from './traps';

export interface ExportTrap {
  /** The file's name, for the alert. */
  fileName?: string;
  /** The account's own address without it. */
  alertEmail?: string;
}

function labelOf(format: ExportFormatName, fileName: string | undefined): string {
  const name = fileName
    ? ` to ${fileName
        .slice(0, 100)
        .toWellFormed()
        .replace(/\p{Cc}/gu, ' ')}`
    : '';
  const time = new Date().toISOString().slice(0, 19).replace('T', ' ');
  return `${EXPORT_FORMATS[format].name} export${name}, ${time} UTC`;
}

/** The same vaults with one more item, in its place by name in the largest. No real vault gets it. */
export async function withTrap(
  session: Session,
  catalog: Catalog,
  vaults: ExportVault[],
  format: ExportFormatName,
  { fileName, alertEmail }: ExportTrap,
): Promise<{ trapId: string; vaults: ExportVault[] }> {
  const kind = format === 'dotenv' ? 'api_key' : 'login';
  const bait = await registerTrap(session, catalog, {
    kind,
    label: labelOf(format, fileName),
    alert_email: alertEmail,
  });
  const host = vaults.reduce((most, vault) => (vault.entries.length > most.entries.length ? vault : most));
  const items = host.entries.map(({ item }) => item);
  const title = suggestTrapTitle(kind, new Set(items.map((item) => item.title)));
  const time = plausibleTime(items.reduce((oldest, { createdAt }) => Math.min(oldest, createdAt), Date.now()));
  const item = format === 'dotenv' ? trapVariables(bait, title, time) : trapItem(bait, title, session.email, time);
  const entry = { id: crypto.randomUUID(), item, folder: [], pinned: false, files: [] };
  const next = items.findIndex((other) => other.title.localeCompare(title) > 0);
  const entries = host.entries.toSpliced(next < 0 ? items.length : next, 0, entry);
  return { trapId: bait.id, vaults: vaults.map((vault) => (vault === host ? { ...host, entries } : vault)) };
}
