import type { ItemRef, Progress } from '@/lib/client/view/types';

/** Reports in bytes. */
type OnProgress = (progress: Progress) => void;

/** Files are sealed and opened in the worker; their keys never reach the page. `transfer` is an id to cancel by. */
export interface AttachmentApi {
  /** Needs the server. */
  attach(ref: ItemRef, file: File, transfer: string, onProgress: OnProgress): Promise<void>;
  /** Writes to `target`, and leaves that unchanged on failure. Without a target it gives the file as a Blob. */
  fetchAttachment(
    ref: ItemRef,
    id: string,
    target: FileSystemFileHandle | null,
    transfer: string,
    onProgress: OnProgress,
  ): Promise<Blob | null>;
  cancelTransfer(transfer: string): Promise<void>;
  detach(ref: ItemRef, id: string): Promise<void>;
  undoDetach(id: string): Promise<void>;
  /** In bytes. Needs the server. */
  usage(): Promise<{ quota: number; items: number; files: number }>;
}
