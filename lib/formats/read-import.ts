import { StrongroomError } from '@/lib/protocol/errors';
import { Collector } from './collector';
import type { Importer } from './importer';
import { JSON_IMPORTERS } from './importers/json/list';
import { TEXT_IMPORTERS } from './importers/text/list';
import { XML_IMPORTERS } from './importers/xml/list';
import { ZIP_IMPORTERS } from './importers/zip/list';
import { ImportFile } from './input/file';
import { IMPORT_LIMITS } from './limits';
import type { ImportOptions, ImportResult } from './types';

/** For a caller that can tell the size before it reads the file. */
export function checkImportSize(bytes: number): void {
  if (bytes > IMPORT_LIMITS.bytes)
    throw new StrongroomError('too_large', `The file is larger than ${IMPORT_LIMITS.bytes / 2 ** 20} MB.`);
}

/** The first that recognises a file reads it, so a narrow format goes before a wider one. */
const IMPORTERS: Importer[] = [...ZIP_IMPORTERS, ...XML_IMPORTERS, ...JSON_IMPORTERS, ...TEXT_IMPORTERS];

/** Reads another manager's export, whose format is told from its content. Throws `unreadable_file` or `too_large`. */
export async function readImport(bytes: Uint8Array, options: ImportOptions = {}): Promise<ImportResult> {
  checkImportSize(bytes.length);
  const collector = new Collector();
  const file = new ImportFile(bytes, (warning) => collector.warn(warning), options);
  const importer = IMPORTERS.find((candidate) => candidate.recognises(file));
  if (!importer) throw new StrongroomError('unreadable_file', whyUnrecognised(file));

  await importer.read(file, collector);
  const { entries, folders, warnings, skipped, offers, table } = collector;
  const { format, formatName } = importer;
  return { format, formatName, entries, folders, warnings, skipped, offers, table, encoding: file.encoding };
}

function whyUnrecognised(file: ImportFile): string {
  const known = `Strongroom reads ${new Intl.ListFormat('en').format(IMPORTERS.map((one) => one.formatName))} exports.`;
  if (file.text === null) return `The file is not text; if it is an archive, unpack it first. ${known}`;
  if (file.text.trim() === '') return 'The file is empty.';
  return file.jsonFault ?? `The file’s format was not recognised. ${known} A CSV file needs its header row.`;
}
