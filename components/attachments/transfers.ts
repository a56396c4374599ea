import { failedWith, messageOf } from '@/components/ui/failure';
import { pickTarget } from '@/components/ui/pick-target';
import { saveBlob } from '@/components/ui/save-blob';
import { Store } from '@/components/ui/store';
import { attempt } from '@/components/ui/toasts';
import { backend } from '@/components/worker/backend';
import type { ItemRef, Progress } from '@/lib/client/view/types';
import type { Attachment } from '@/lib/items/item';

export interface Transfer extends Progress {
  id: string;
  itemId: string;
  name: string;
  /** The attachment being saved; an upload has none yet. */
  attachmentId?: string;
}

/** Outside the detail pane, because a transfer goes on while the user looks at other items. */
export const transfers = new Store<{ all: Transfer[] }>({ all: [] });

let uploads: Promise<unknown> = Promise.resolve();

const isWanted = (id: string): boolean => transfers.state.all.some((transfer) => transfer.id === id);
const forget = (id: string): void => transfers.set({ all: transfers.state.all.filter((other) => other.id !== id) });

function explain(error: unknown, { name, attachmentId }: Omit<Transfer, 'id' | 'done'>): Error {
  // The lock screen must not show a file's name.
  if (failedWith(error, 'locked')) return new Error('A file transfer stopped because the vault locked.');
  const reason = failedWith(error, 'offline')
    ? 'Files need the server, which can’t be reached. Try again when you are online.'
    : messageOf(error);
  return new Error(reason.includes(name) ? reason : `${name} wasn’t ${attachmentId ? 'saved' : 'attached'}. ${reason}`);
}

/** Lists the transfer while `work` runs, and tells the user if it fails without having been cancelled. */
function track(
  transfer: Omit<Transfer, 'id' | 'done'>,
  work: (id: string, onProgress: (progress: Progress) => void) => Promise<unknown>,
): void {
  const id = crypto.randomUUID();
  transfers.set({ all: [...transfers.state.all, { ...transfer, id, done: 0 }] });
  const onProgress = (progress: Progress): void =>
    transfers.set({ all: transfers.state.all.map((other) => (other.id === id ? { ...other, ...progress } : other)) });
  attempt(
    work(id, onProgress)
      .catch((error: unknown) => {
        if (isWanted(id)) throw explain(error, transfer);
      })
      .finally(() => forget(id)),
  );
}

export function cancelTransfer(id: string): void {
  forget(id);
  attempt(backend.cancelTransfer(id));
}

/** Files go one at a time, so that they keep their order and leave connections free for sync. */
export function attachFile(ref: ItemRef, file: File): void {
  track({ itemId: ref.id, name: file.name, total: file.size }, (id, onProgress) => {
    const upload = uploads.then(() => (isWanted(id) ? backend.attach(ref, file, id, onProgress) : undefined));
    uploads = upload.catch(() => undefined);
    return upload;
  });
}

export async function saveAttachment(ref: ItemRef, file: Attachment): Promise<void> {
  const target = await pickTarget(file.name, file.size);
  if (target === 'cancelled') return;
  track({ itemId: ref.id, name: file.name, total: file.size, attachmentId: file.id }, async (id, onProgress) => {
    const blob = await backend.fetchAttachment(ref, file.id, target, id, onProgress);
    if (blob && isWanted(id)) saveBlob(blob, file.name);
  });
}
