import { ArrowDown, ArrowUp, FolderPlus, Pencil, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { focusRegion } from '@/components/ui/focus';
import type { MenuEntry } from '@/components/ui/menu';
import { attempt, toast } from '@/components/ui/toasts';
import { useVault, useView } from '@/components/vault/context';
import { folderPlace, vaultPlace } from '@/components/vault/places';
import { backend } from '@/components/worker/backend';
import type { FolderNode, ItemRef, VaultOverview } from '@/lib/client/view/types';
import { PlaceLink } from './place-link';

async function deleteFolder(ref: ItemRef, name: string): Promise<void> {
  await backend.deleteFolder(ref);
  focusRegion('navigation');
  toast(`Folder “${name}” deleted. Its items are kept.`, () => backend.restoreFolder(ref));
}

interface FolderLinksProps {
  vaultId: string;
  parentId: string | null;
  folders: FolderNode[];
  depth: number;
}

function FolderLinks({ vaultId, parentId, folders, depth }: FolderLinksProps): ReactNode {
  const view = useView();
  return folders.map((folder, index) => {
    const ref = { vaultId, id: folder.id };
    const shift = (by: -1 | 1): Pick<MenuEntry, 'run' | 'disabled'> => ({
      disabled: !folders[index + by],
      run: () => attempt(backend.shiftFolder(ref, by)),
    });
    const menu: MenuEntry[] = [
      { label: 'Edit folder', icon: Pencil, run: () => view.ask({ kind: 'folder', vaultId, parentId, folder }) },
      { label: 'New subfolder', icon: FolderPlus, run: () => view.ask({ kind: 'folder', vaultId, parentId: ref.id }) },
      { label: 'Move up', icon: ArrowUp, ...shift(-1) },
      { label: 'Move down', icon: ArrowDown, ...shift(1) },
      { label: 'Delete folder', icon: Trash2, danger: true, run: () => attempt(deleteFolder(ref, folder.name)) },
    ];
    return (
      <PlaceLink key={folder.id} place={folderPlace(vaultId, folder)} count={folder.count} depth={depth} menu={menu}>
        {folder.children.length > 0 && (
          <FolderLinks vaultId={vaultId} parentId={folder.id} folders={folder.children} depth={depth + 1} />
        )}
      </PlaceLink>
    );
  });
}

export function VaultTree({ vault }: { vault: VaultOverview }): ReactNode {
  const view = useView();
  const isLast = useVault().overview.vaults.length === 1;
  const top = { vaultId: vault.id, parentId: null };
  const menu: MenuEntry[] = [
    { label: 'New folder', icon: FolderPlus, run: () => view.ask({ kind: 'folder', ...top }) },
    { label: 'Rename vault', icon: Pencil, run: () => view.ask({ kind: 'vault', vault }) },
    {
      label: 'Delete vault',
      icon: Trash2,
      danger: true,
      disabled: isLast,
      run: () => view.ask({ kind: 'delete-vault', vault }),
    },
  ];
  return (
    <PlaceLink place={vaultPlace(vault)} count={vault.count} menu={menu}>
      {vault.folders.length > 0 && <FolderLinks {...top} folders={vault.folders} depth={1} />}
    </PlaceLink>
  );
}
