import type { Session } from '@/lib/client/account/session';
import { attachFile, attachmentOf, detachFile } from '@/lib/client/attachments/attach';
import { download } from '@/lib/client/attachments/transfer';
import { itemAt } from '@/lib/client/edits/items';
import type { Bytes } from '@/lib/crypto/bytes';
import { accountApi } from '@/lib/protocol/api/account';
import { StrongroomError } from '@/lib/protocol/errors';
import type { AttachmentApi } from './attachment-api';

/** The browser holds a Blob outside the worker's heap, and may move it to disk. */
async function toBlob(chunks: AsyncIterable<Bytes>): Promise<Blob> {
  const parts: Blob[] = [];
  for await (const chunk of chunks) parts.push(new Blob([chunk]));
  // With any other type, a browser might show the file, and run its scripts, in this origin.
  return new Blob(parts, { type: 'application/octet-stream' });
}

async function toFile(chunks: AsyncIterable<Bytes>, target: FileSystemFileHandle): Promise<null> {
  let writable: FileSystemWritableFileStream | undefined;
  try {
    writable = await target.createWritable();
    for await (const chunk of chunks) await writable.write(chunk);
    await writable.close();
    return null;
  } catch (error) {
    await writable?.abort().catch(() => undefined);
    if (error instanceof StrongroomError) throw error;
    throw new StrongroomError('storage', "It can't be written there. Check the free space, or choose another folder.");
  }
}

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
        return target ? toFile(chunks, target) : toBlob(chunks);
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
