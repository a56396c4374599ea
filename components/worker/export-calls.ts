import { checkMasterPassword } from '@/lib/client/account/confirm';
import { checkNewPassword } from '@/lib/client/account/password-keys';
import type { Session } from '@/lib/client/account/session';
import type { PreparedExport } from '@/lib/client/export/prepare-export';
import type { Catalog } from '@/lib/client/view/catalog';
import { StrongroomError } from '@/lib/protocol/errors';
import { saveChunks } from './save-chunks';
import type { ExportApi } from './transfer-api';

export function exportCalls(session: Session, catalog: Catalog): ExportApi {
  let latest: { prepared?: PreparedExport } = {};

  async function* whileWanted(chunks: AsyncIterable<Uint8Array>, holder: typeof latest): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      session.connection.signal.throwIfAborted();
      if (holder !== latest) throw new StrongroomError('invalid_input', 'The export was cancelled.');
      yield chunk;
    }
  }

  return {
    async prepareExport(masterPassword, choice) {
      const holder: typeof latest = (latest = {});
      await checkMasterPassword(session, masterPassword);
      await session.sync.run();
      const { prepareExport } = await import('@/lib/client/export/prepare-export');
      const { items, fileBytes, notes } = (holder.prepared = await prepareExport(session, catalog, choice));
      return { items, fileBytes, notes };
    },
    async writeExport(password, target, onProgress, trap) {
      const holder = latest;
      if (!holder.prepared) throw new StrongroomError('invalid_input', 'Enter your master password first.');
      if (password !== undefined) await checkNewPassword(password, [session.email], 'password');
      const chunks = holder.prepared.write(password, (progress) => void onProgress(progress), trap);
      const saved = await saveChunks(whileWanted(chunks, holder), target);
      holder.prepared = undefined;
      return saved;
    },
    cancelExport: async () => void (latest = {}),
  };
}
