import { useState, type ReactNode } from 'react';
import { FormDialog, type Closable } from '@/components/ui/dialog';
import { Notice } from '@/components/ui/notice';
import { counted } from '@/components/ui/wording';
import { useView } from '@/components/vault/context';
import { finish } from '@/components/vault/item-actions';
import { backend } from '@/components/worker/backend';
import type { ItemRef } from '@/lib/client/view/types';
import { FolderSelect, VaultSelect } from './place-selects';

export function MoveDialog({ refs, onClose }: { refs: ItemRef[] } & Closable): ReactNode {
  const view = useView();
  const [to, setTo] = useState({ vaultId: refs[0]?.vaultId ?? '', folderId: null as string | null });
  const items = counted(refs.length, 'item');

  async function move(): Promise<void> {
    await backend.move(refs, to.vaultId, to.folderId);
    finish(view, `${items} moved`);
    onClose();
  }

  return (
    <FormDialog title={`Move ${items}`} submit="Move" onClose={onClose} onSubmit={move}>
      <VaultSelect value={to.vaultId} onChange={(vaultId) => setTo({ vaultId, folderId: null })} />
      <FolderSelect vaultId={to.vaultId} value={to.folderId} onChange={(folderId) => setTo({ ...to, folderId })} />
      {refs.some(({ vaultId }) => vaultId !== to.vaultId) && (
        <Notice tone="info">
          In another vault an item starts a new history. The original, with its history, goes to the trash.
        </Notice>
      )}
    </FormDialog>
  );
}
