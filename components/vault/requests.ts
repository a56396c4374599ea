import type { ResumedDraft } from '@/components/worker/draft-api';
import type { FolderNode, ItemDetail, ItemRef, VaultOverview } from '@/lib/client/view/types';
import type { ItemType } from '@/lib/items/item';

/** A dialog that the vault screen is asked to show, with what it needs. */
export type DialogRequest =
  | { kind: 'palette' | 'keys' | 'generator' | 'import' | 'export' | 'settings' }
  | { kind: 'sign-in-again' | 'unsent-edits' | 'repair' }
  | { kind: 'share' | 'links' }
  | { kind: 'resume-draft'; draft: ResumedDraft }
  | { kind: 'new-item'; type: ItemType }
  | { kind: 'edit-item' | 'history' | 'share-item'; detail: ItemDetail }
  | { kind: 'move' | 'tag' | 'erase'; refs: ItemRef[] }
  | { kind: 'folder'; vaultId: string; parentId: string | null; folder?: FolderNode }
  | { kind: 'vault'; vault?: VaultOverview }
  | { kind: 'delete-vault'; vault: VaultOverview }
  | { kind: 'logo'; service: string; logo: string | null };
