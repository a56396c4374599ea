import { useState, type ReactNode } from 'react';
import { folderIcon } from '@/components/icons/icons';
import { FormDialog, type Closable } from '@/components/ui/dialog';
import type { ReadField } from '@/components/ui/form';
import { TextField } from '@/components/ui/inputs';
import { listFolders } from '@/components/vault/places';
import { backend } from '@/components/worker/backend';
import type { FolderNode } from '@/lib/client/view/types';
import { FOLDER_ICONS } from '@/lib/items/specs';
import { FolderSelect, VaultSelect } from './place-selects';

interface FolderDialogProps extends Closable {
  vaultId: string;
  parentId: string | null;
  /** The folder to edit; without it, a new one is made. */
  folder?: FolderNode;
}

function IconChoice({ initial }: { initial: string }): ReactNode {
  return (
    <fieldset>
      <legend className="mb-1.5 text-[13px] font-medium">Icon</legend>
      <div className="grid grid-cols-8 gap-1">
        {FOLDER_ICONS.map((name) => {
          const Icon = folderIcon(name);
          return (
            <label
              key={name}
              className="relative grid h-10 place-items-center rounded-lg text-muted outline-accent hover:bg-hover has-checked:bg-accent has-checked:text-on-accent has-focus-visible:outline-2 has-focus-visible:outline-offset-1"
            >
              <input
                type="radio"
                name="icon"
                value={name}
                aria-label={name}
                defaultChecked={name === initial}
                className="absolute inset-0 size-full cursor-pointer opacity-0"
              />
              <Icon />
            </label>
          );
        })}
      </div>
    </fieldset>
  );
}

export function FolderDialog({ folder, onClose, ...start }: FolderDialogProps): ReactNode {
  const [{ vaultId, parentId }, setPlace] = useState({ vaultId: start.vaultId, parentId: start.parentId });
  const icon = folder?.icon ?? 'folder';

  async function save(read: ReadField): Promise<void> {
    const values = { name: read('name').trim(), icon: read('icon') || icon, parentId };
    await (folder ? backend.updateFolder({ vaultId, id: folder.id }, values) : backend.createFolder(vaultId, values));
    onClose();
  }

  return (
    <FormDialog
      title={folder ? 'Edit folder' : 'New folder'}
      submit={folder ? 'Save' : 'Create folder'}
      onClose={onClose}
      onSubmit={save}
    >
      <TextField label="Name" name="name" required defaultValue={folder?.name} />
      {!folder && <VaultSelect value={vaultId} onChange={(chosen) => setPlace({ vaultId: chosen, parentId: null })} />}
      <FolderSelect
        label="Inside"
        vaultId={vaultId}
        value={parentId}
        except={folder && listFolders([folder]).map((below) => below.folder.id)}
        onChange={(chosen) => setPlace({ vaultId, parentId: chosen })}
      />
      <IconChoice initial={icon} />
    </FormDialog>
  );
}
