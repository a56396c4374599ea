import { FolderInput, Pin, PinOff, RotateCcw, Tag, Trash2 } from 'lucide-react';
import { focusRegion } from '@/components/ui/focus';
import type { MenuEntry } from '@/components/ui/menu';
import { askAboutTargets, inTrash, pinTargets, restoreTargets, trashTargets } from '@/components/vault/item-actions';
import type { View } from '@/components/vault/view';

/** What can be done with the ticked items. Each moves the focus to the list, as its button goes when it is done. */
export function selectionActions(view: View): MenuEntry[] {
  const actions = inTrash(view)
    ? [
        { label: 'Restore', icon: RotateCcw, run: () => restoreTargets(view) },
        { label: 'Delete for good', icon: Trash2, run: () => askAboutTargets(view, 'erase') },
      ]
    : [
        { label: 'Move', icon: FolderInput, run: () => askAboutTargets(view, 'move') },
        { label: 'Tag', icon: Tag, run: () => askAboutTargets(view, 'tag') },
        { label: 'Pin', icon: Pin, run: () => pinTargets(view, true) },
        { label: 'Unpin', icon: PinOff, run: () => pinTargets(view, false) },
        { label: 'Delete', icon: Trash2, run: () => trashTargets(view) },
      ];
  return actions.map((action) => ({
    ...action,
    run: () => {
      focusRegion('list');
      action.run();
    },
  }));
}
