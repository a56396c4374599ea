import type { Identity } from '../account/identity';
import type { LostAttachment } from '../attachments/lost-attachments';
import type { LocalStore } from '../store/local-store';
import type { Connection } from '../transport/connection';
import type { Documents } from './documents';

export interface SyncContext {
  identity: Identity;
  connection: Connection;
  documents: Documents;
  /** Sealed for this account. */
  store: LocalStore;
  /** Of items that sync has put back by itself, since unlocking. */
  lostAttachments: LostAttachment[];
}
