import { isObject, type JsonObject } from '@/lib/items/plain-data';
import { StrongroomError } from '@/lib/protocol/errors';
import type { Importer } from '../../importer';
import { listOf, objectOf, objectsOf, textOf } from '../../input/json';
import { NO_FILES, type ImporterWithFiles } from './attached-files';
import { addEntries } from './entries';
import { addFolderTree, pathOf } from './folder-tree';
import { readProtonItem } from './proton-item';
import { loadPasskeyReader } from './proton-passkey';

/** Vaults become folders. */
export const protonJson: ImporterWithFiles = {
  format: 'protonpass-json',
  formatName: 'Proton Pass JSON',

  recognises: ({ json }) =>
    Object.values(objectOf(objectOf(json).vaults)).some((vault) => isObject(vault) && Array.isArray(vault.items)),

  async read(file, collector, files = NO_FILES) {
    const readPasskey = await loadPasskeyReader();
    const byName = new Map(files.inFolder('files').map((attached) => [attached.name, attached]));
    for (const vault of objectsOf(Object.values(objectOf(objectOf(file.json).vaults)))) {
      const top = pathOf([vault.name]);
      collector.addFolder(top);
      const nodes = objectsOf(vault.folders).map(({ folderId, parentFolderId, name }) => ({
        id: folderId,
        parent: parentFolderId,
        name,
      }));
      const folders = addFolderTree(collector, nodes, top);
      const read = (source: JsonObject) => {
        const draft = readProtonItem(source, readPasskey);
        draft.folder = folders.get(source.folderId) ?? top;
        for (const name of listOf(source.files).map(textOf))
          draft.attach(withoutFileId(name), byName.get(name.replace(/[/\\]/g, '_').trim()));
        return draft;
      };
      addEntries(collector, vault.items, read, top.join());
    }
  },
};

/** Proton Pass puts an id before a name's extension, to keep files of one name apart. */
function withoutFileId(name: string): string {
  return name.replace(/\.[\da-f-]{8,64}(?=(?:\.[^.]+)?$)/i, '');
}

export const pgpMessage: Importer = {
  format: 'protonpass-pgp',
  formatName: 'Proton Pass PGP',
  recognises: ({ text }) => /^\s*-----BEGIN PGP MESSAGE-----/.test(text ?? ''),
  read() {
    throw new StrongroomError(
      'unreadable_file',
      'The export is encrypted with PGP, which Strongroom does not open. In Proton Pass, export again as “ZIP”. ' +
        'Or decrypt it with “gpg --decrypt” and import the result.',
    );
  },
};
