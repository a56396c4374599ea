import type { ReactNode } from 'react';
import { FormDialog, type Closable } from '@/components/ui/dialog';
import type { ReadField } from '@/components/ui/form';
import { TextField } from '@/components/ui/inputs';
import { toast } from '@/components/ui/toasts';
import { counted } from '@/components/ui/wording';
import { backend } from '@/components/worker/backend';
import type { VaultOverview } from '@/lib/client/view/types';
import { LIMITS } from '@/lib/protocol/limits';

export function VaultDialog({ vault, onClose }: { vault?: VaultOverview } & Closable): ReactNode {
  async function save(read: ReadField): Promise<void> {
    const name = read('name').trim();
    await (vault ? backend.renameVault(vault.id, name) : backend.createVault(name));
    onClose();
  }

  return (
    <FormDialog
      title={vault ? 'Rename vault' : 'New vault'}
      submit={vault ? 'Rename' : 'Create vault'}
      onClose={onClose}
      onSubmit={save}
    >
      <TextField
        label="Name"
        name="name"
        required
        defaultValue={vault?.name}
        maxLength={LIMITS.vaultNameLength}
        help="Each vault has a key of its own, and its own folders."
      />
    </FormDialog>
  );
}

export function DeleteVaultDialog({ vault, onClose }: { vault: VaultOverview } & Closable): ReactNode {
  async function remove(read: ReadField): Promise<void> {
    if (read('name').trim() !== vault.name.trim()) throw new Error(`Type “${vault.name}” to delete this vault.`);
    await backend.deleteVault(vault.id);
    toast(`Vault “${vault.name}” deleted`);
    onClose();
  }

  return (
    <FormDialog danger title={`Delete “${vault.name}”?`} submit="Delete vault" onClose={onClose} onSubmit={remove}>
      <p>
        Its {counted(vault.count, 'item')}, its trash and all their history will be removed from all your devices. This
        can’t be undone.
      </p>
      <TextField label="Type the vault’s name to confirm" name="name" required data-autofocus />
    </FormDialog>
  );
}
