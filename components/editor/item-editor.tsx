import { useState, type ReactNode } from 'react';
import type { Closable } from '@/components/ui/dialog';
import { focusRegion } from '@/components/ui/focus';
import { attempt } from '@/components/ui/toasts';
import { typeNoun } from '@/components/ui/wording';
import { useVault, useView } from '@/components/vault/context';
import { defaultVaultId } from '@/components/vault/places';
import type { View } from '@/components/vault/view';
import { backend } from '@/components/worker/backend';
import type { ItemDetail, ItemRef, Scope } from '@/lib/client/view/types';
import { emptyItem } from '@/lib/items/create';
import type { Item, ItemType } from '@/lib/items/item';
import { EditorSheet } from './editor-sheet';

/** A new item starts in the folder, or with the tag, that the user is looking at. */
function startingItem(type: ItemType, scope: Scope): Item {
  return {
    ...emptyItem(type),
    ...(scope.kind === 'folder' && { folderId: scope.folderId }),
    ...(scope.kind === 'tag' && { tags: [scope.tag] }),
  };
}

/** Leaves the focus where the single keys work on the saved item. */
function showSaved(view: View, ref: ItemRef): void {
  attempt(view.show(ref).then(() => setTimeout(() => focusRegion('list', 'detail'))));
}

export function NewItemDialog({ type, onClose }: { type: ItemType } & Closable): ReactNode {
  const view = useView();
  const { scope } = view.state.query;
  const [original] = useState(() => startingItem(type, scope));
  return (
    <EditorSheet
      isNew
      title={`New ${typeNoun(type)}`}
      original={original}
      vaultId={defaultVaultId(scope, useVault().overview)}
      reveal={async () => ''}
      onSave={async (item, vaultId) => showSaved(view, await backend.createItem(vaultId, item))}
      onClose={onClose}
    />
  );
}

export function EditItemDialog({ detail, onClose }: { detail: ItemDetail } & Closable): ReactNode {
  const view = useView();
  const ref = { vaultId: detail.vaultId, id: detail.id };
  return (
    <EditorSheet
      title={`Edit ${typeNoun(detail.item.type)}`}
      original={detail.item}
      vaultId={ref.vaultId}
      reveal={(path) => backend.reveal(ref, path)}
      onSave={(item) => backend.saveItem(ref, detail.revision, item).then(() => showSaved(view, ref))}
      onClose={onClose}
    />
  );
}
