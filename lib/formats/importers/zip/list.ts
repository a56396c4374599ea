import type { Importer } from '../../importer';
import { isZip } from '../../input/zip';
import { pathsIn, readArchive } from './read-archive';

/** Every archive is read in the same way. The paths in it only give it a name. */
function archive(format: string, formatName: string, ...marks: RegExp[]): Importer {
  return {
    format,
    formatName,
    recognises: (file) => isZip(file.bytes) && marks.every((mark) => pathsIn(file).some((path) => mark.test(path))),
    read: readArchive,
  };
}

export const ZIP_IMPORTERS: Importer[] = [
  archive('1password-1pux', '1Password 1PUX', /(^|\/)export\.data$/),
  archive('1password-1pif-zip', '1Password 1PIF with attachments', /\.1pif$/i),
  archive('protonpass-zip', 'Proton Pass zip', /(^|\/)Proton Pass\/data\.(json|pgp)$/),
  archive('bitwarden-zip', 'Bitwarden zip', /^data\.json$/, /^attachments\//),
  archive('dashlane-zip', 'Dashlane zip', /(^|\/)credentials\.csv$/, /(^|\/)(payments|securenotes)\.csv$/i),
  archive('zip', 'Zip archive'),
];
