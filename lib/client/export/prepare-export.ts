import type { ExportNote, ExportVault } from '@/lib/formats/exporter';
import { EXPORT_FORMATS, type ExportFormatName } from '@/lib/formats/exporters/list';
import { StrongroomError } from '@/lib/protocol/errors';
import { LIMITS } from '@/lib/protocol/limits';
import type { Session } from '../account/session';
import { withTrap, type ExportTrap } from '../traps/export-trap';
import { deleteTrap } from '../traps/traps';
import type { Catalog } from '../view/catalog';
import type { Progress } from '../view/types';
import { gatherVaults } from './gather';

export interface PreparedExport {
  /** Without the trash, which not every format holds. */
  items: number;
  /** The size of the attachments. */
  fileBytes: number;
  /** What the file will lack, for the user to see before it is written. */
  notes: ExportNote[];
  /** `password` is the file's own. Progress counts the bytes of attachments. A `trap` needs the server. */
  write(
    password: string | undefined,
    onProgress?: (progress: Progress) => void,
    trap?: ExportTrap,
  ): AsyncIterable<Uint8Array>;
}

function reporting(vaults: ExportVault[], onProgress: (progress: Progress) => void): ExportVault[] {
  const progress = { done: 0, total: 0 };
  const entryOf = (entry: ExportVault['entries'][number]): typeof entry => ({
    ...entry,
    files: entry.files.map((file) => {
      progress.total += file.size;
      return {
        ...file,
        async *read() {
          for await (const chunk of file.read()) {
            progress.done += chunk.length;
            onProgress({ ...progress });
            yield chunk;
          }
        },
      };
    }),
  });
  return vaults.map((vault) => ({ ...vault, entries: vault.entries.map(entryOf) }));
}

/** Only of the sites that these vaults hold: a logo would tell of an item in any other. */
function logosFor(catalog: Catalog, vaults: { id: string }[]): Record<string, string> {
  const { logos } = catalog.account;
  if (logos.size === 0) return {};
  const services = new Set(vaults.flatMap(({ id }) => Array.from(catalog.entriesOf(id), ({ service }) => service)));
  return Object.fromEntries(
    [...logos].flatMap(([service, { image }]) => (services.has(service) ? [[service, image]] : [])),
  );
}

function checkFilePassword(password: string | undefined): void {
  if (!password) throw new StrongroomError('file_password_needed', 'Give the file a password of its own.');
  if (password.length > LIMITS.passwordLength)
    throw new StrongroomError('invalid_input', "A file's password can have at most 1,024 characters.");
}

/** The caller has just had the master password proved. Without `vaultId` it covers every vault. */
export async function prepareExport(
  session: Session,
  catalog: Catalog,
  { format, vaultId }: { format: ExportFormatName; vaultId?: string },
): Promise<PreparedExport> {
  const { sealed, complete, load } = EXPORT_FORMATS[format];
  const chosen = session.documents.vaults().filter(({ id }) => (vaultId ?? id) === id);
  if (chosen.length === 0) throw new StrongroomError('not_found', 'That vault is no longer there.');
  if (chosen.some(({ incomplete }) => incomplete))
    throw new StrongroomError(
      'offline',
      'This device has not fetched all of your items yet. Export once it has synced.',
    );
  const exporter = await load();
  const { vaults, missing } = await gatherVaults(
    session,
    catalog,
    chosen.map(({ id }) => id),
    complete,
  );
  const logos = logosFor(catalog, chosen);
  const edited = complete
    ? []
    : catalog
        .sorted('name')
        .filter((entry) => (vaultId ?? entry.vaultId) === entry.vaultId && (entry.item.edits?.length ?? 0) > 1);
  const history = { text: 'The history of changes is left out.', items: edited.map(({ item }) => item.title) };

  async function* writeTrapped(trap: ExportTrap): AsyncGenerator<Uint8Array> {
    const trapped = await withTrap(session, catalog, vaults, format, trap);
    let begun = false;
    try {
      for await (const chunk of exporter.write(trapped.vaults, { logos })) {
        begun = true;
        yield chunk;
      }
    } finally {
      // Once any of the file is out, its trap has to stay.
      if (!begun) await deleteTrap(session, catalog, trapped.trapId).catch(() => undefined);
    }
  }

  return {
    items: vaults.reduce(
      (sum, { entries }) => sum + entries.filter(({ item }) => item.trashedAt === undefined).length,
      0,
    ),
    fileBytes: complete
      ? vaults.flatMap(({ entries }) => entries.flatMap(({ files }) => files)).reduce((sum, { size }) => sum + size, 0)
      : 0,
    notes: [...missing, ...exporter.notes(vaults), ...(edited.length > 0 ? [history] : [])],
    write(password, onProgress, trap) {
      if (trap && sealed) throw new StrongroomError('invalid_input', 'Only a file that is not encrypted takes a trap.');
      if (trap) return writeTrapped(trap);
      if (sealed) checkFilePassword(password);
      return exporter.write(onProgress ? reporting(vaults, onProgress) : vaults, {
        logos,
        ...(sealed && { password }),
      });
    },
  };
}
