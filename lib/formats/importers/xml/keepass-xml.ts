import type { Importer } from '../../importer';
import { rootName } from '../../input/xml';

export const keePassXmlImporter: Importer = {
  format: 'keepass-xml',
  formatName: 'KeePass XML',
  recognises: (file) => rootName(file.text) === 'KeePassFile',
  async read(file, collector) {
    const { importKeePassXml } = await import('../../kdbx/import-keepass');
    importKeePassXml(file.text ?? '', collector);
  },
};
