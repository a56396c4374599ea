import { readFile, stat } from 'node:fs/promises';
import { checkImportSize, readImport } from '@/lib/formats/read-import';
import { reportOf } from '@/lib/formats/report';
import type { ImportResult } from '@/lib/formats/types';
import { subtitleOf } from '@/lib/items/subtitle';
import { cannot } from '../file-errors';
import { counted, print, printJson, say, showProgress, table } from '../terminal';

async function read(file: string): Promise<ImportResult> {
  checkImportSize((await stat(file).catch(cannot('read', file))).size);
  return readImport(await readFile(file).catch(cannot('read', file)));
}

function sayWhatToCheck({ warnings, skipped }: ImportResult): void {
  for (const warning of warnings) say(`Warning: ${warning}`);
  for (const { where, reason } of skipped) say(`Skipped ${where}: ${reason}`);
}

function dryRun(result: ImportResult, json: boolean): void {
  if (json) return printJson(reportOf(result));
  const rows = result.entries.map(({ item, folder }) => [item.title, subtitleOf(item), item.type, folder.join('/')]);
  print(table([['TITLE', 'USERNAME', 'TYPE', 'FOLDER'], ...rows]));
  sayWhatToCheck(result);
  say(`${result.formatName}: ${counted(rows.length, 'item')}. Nothing was imported.`);
}

export async function importFile(
  file: string,
  options: { dryRun?: boolean; json?: boolean; vault?: string },
): Promise<void> {
  const result = await read(file);
  if (options.dryRun) return dryRun(result, options.json ?? false);

  const [{ runImport }, { findVault }, { openCatalog, reportUnsent }] = await Promise.all([
    import('@/lib/client/edits/import'),
    import('../find'),
    import('../session'),
  ]);
  const { session, catalog } = await openCatalog();
  const vault = findVault(catalog, options.vault);
  const { imported } = await runImport(session, catalog, vault.id, result, ({ done, total }) =>
    showProgress(`Importing ${done} of ${total}`),
  );
  showProgress(null);
  const alreadyThere = result.entries.length - imported;
  const { format, warnings, skipped } = result;
  if (options.json) printJson({ format, imported, already_there: alreadyThere, warnings, skipped });
  else sayWhatToCheck(result);
  say(
    `Imported ${counted(imported, 'item')} into "${vault.name}".${alreadyThere > 0 ? ` ${alreadyThere} already there.` : ''}`,
  );
  reportUnsent(session);
}
