import type { Session } from '@/lib/client/account/session';
import { attachFile, attachmentOf, detachFile } from '@/lib/client/attachments/attach';
import { download } from '@/lib/client/attachments/transfer';
import { itemAt } from '@/lib/client/edits/items';
import { accountApi } from '@/lib/protocol/api/account';
import type { AttachmentApi } from './attachment-api';
import { saveChunks } from './save-chunks';

export function attachmentCalls(session: Session): AttachmentApi {
  const { connection, documents } = session;
  const running = new Map<string, AbortController>();
  const undoes = new Map<string, () => Promise<void>>();

  function cancellable<T>(transfer: string, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const controller = new AbortController();
    running.set(transfer, controller);
    return work(controller.signal).finally(() => running.delete(transfer));
  }

  return {
    attach: (ref, file, transfer, report) =>
      cancellable(transfer, (signal) =>
        attachFile(session, ref, file, file.name, { signal, onProgress: (progress) => void report(progress) }),
      ),

    fetchAttachment: (ref, id, target, transfer, report) =>
      cancellable(transfer, async (signal) => {
        const attachment = attachmentOf(itemAt(documents, ref), id);
        const chunks = download(connection, attachment, { signal, onProgress: (progress) => void report(progress) });
        return saveChunks(chunks, target);
      }),

    cancelTransfer: async (transfer) => running.get(transfer)?.abort(),
    detach: async (ref, id) => void undoes.set(id, await detachFile(documents, ref, id)),
    undoDetach: async (id) => undoes.get(id)?.(),

    async usage() {
      const usage = await connection.call(accountApi.getUsage, {});
      return { quota: usage.quota_bytes, items: usage.record_bytes, files: usage.attachment_bytes };
    },
  };
}
