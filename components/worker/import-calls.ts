import type { Session } from '@/lib/client/account/session';
import { previewImport, runImport } from '@/lib/client/edits/import';
import type { Catalog } from '@/lib/client/view/catalog';
import type { ImportResult } from '@/lib/formats/types';
import { StrongroomError } from '@/lib/protocol/errors';
import type { VaultApi } from './backend-api';

export function importCalls(
  session: Session,
  catalog: Catalog,
): Pick<VaultApi, 'previewImport' | 'runImport' | 'cancelImport'> {
  let previewed: { vaultId: string; result: ImportResult } | undefined;
  return {
    async previewImport(file, vaultId) {
      previewed = undefined;
      const { checkImportSize, readImport } = await import('@/lib/formats/read-import');
      checkImportSize(file.size);
      const bytes = await file.arrayBuffer().catch(() => {
        throw new StrongroomError('unreadable_file', "The file can't be read. It may have been moved or changed.");
      });
      previewed = { vaultId, result: await readImport(new Uint8Array(bytes)) };
      return previewImport(catalog, vaultId, previewed.result);
    },
    async runImport(onProgress) {
      if (!previewed) throw new StrongroomError('invalid_input', 'Choose a file first.');
      const outcome = await runImport(
        session,
        catalog,
        previewed.vaultId,
        previewed.result,
        (progress) => void onProgress(progress),
      );
      previewed = undefined;
      return outcome;
    },
    async cancelImport() {
      previewed = undefined;
    },
  };
}
