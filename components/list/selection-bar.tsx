import { FolderInput, Pin, PinOff, RotateCcw, Tag, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton, TextButton } from '@/components/ui/button';
import { focusRegion } from '@/components/ui/focus';
import { useView } from '@/components/vault/context';
import { askAboutTargets, inTrash, pinTargets, restoreTargets, trashTargets } from '@/components/vault/item-actions';

export function SelectionBar({ count }: { count: number }): ReactNode {
  const view = useView();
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

  return (
    <div role="group" aria-label="Selected items" className="flex h-13 shrink-0 items-center border-t bg-canvas px-3">
      <TextButton className="mr-auto ml-1.5" onClick={() => view.tickAll()}>
        Select all
      </TextButton>
      {actions.map(({ run, ...action }) => (
        <IconButton
          key={action.label}
          {...action}
          disabled={count === 0}
          onClick={() => {
            // The bar goes when the action is done, and would take the focus with it.
            focusRegion('list');
            run();
          }}
        />
      ))}
    </div>
  );
}
