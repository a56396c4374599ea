import { StrongroomError } from '@/lib/protocol/errors';
import type { Importer } from '../../importer';
import { databaseKind } from '../../kdbx/signature';

export const kdbxImporter: Importer = {
  format: 'keepass-kdbx',
  formatName: 'KeePass database',
  recognises: ({ bytes }) => databaseKind(bytes) !== undefined,
  async read({ bytes, options }, collector) {
    if (databaseKind(bytes) === 'kdb')
      throw new StrongroomError(
        'unreadable_file',
        'This is a KeePass 1.x database (.kdb). Import it into KeePassXC or KeePass 2, save that as a .kdbx file, ' +
          'and import the .kdbx file here.',
      );
    const { importKdbx } = await import('../../kdbx/import-keepass');
    await importKdbx(bytes, options, collector);
  },
};
