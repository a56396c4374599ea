import type { ResumedDraft } from '@/components/worker/draft-api';
import type { FolderNode, ItemDetail, ItemRef, VaultOverview } from '@/lib/client/view/types';
import type { ItemType } from '@/lib/items/item';

/** A dialog that the vault screen is asked to show, with what it needs. */
export type DialogRequest = EverydayRequest | RareRequest;

export type EverydayRequest =
  | { kind: 'palette' | 'keys' | 'generator' }
  | { kind: 'sign-in-again' | 'unsent-edits' | 'repair' }
  | { kind: 'resume-draft'; draft: ResumedDraft }
  | { kind: 'new-item'; type: ItemType }
  | { kind: 'edit-item' | 'history'; detail: ItemDetail }
  | { kind: 'move' | 'tag' | 'erase'; refs: ItemRef[] }
  | { kind: 'folder'; vaultId: string; parentId: string | null; folder?: FolderNode }
  | { kind: 'vault'; vault?: VaultOverview }
  | { kind: 'delete-vault'; vault: VaultOverview }
  | { kind: 'logo'; service: string; logo: string | null };

/** A dialog that most visits never open. */
export type RareRequest =
  { kind: 'import' | 'export' | 'settings' | 'share' | 'links' } | { kind: 'share-item'; detail: ItemDetail };

const RARE_KINDS: Record<RareRequest['kind'], true> = {
  import: true,
  export: true,
  settings: true,
  share: true,
  links: true,
  'share-item': true,
};

export const isRare = (request: DialogRequest): request is RareRequest => request.kind in RARE_KINDS;
