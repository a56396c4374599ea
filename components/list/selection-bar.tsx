import type { ReactNode } from 'react';
import { IconButton, TextButton } from '@/components/ui/button';
import { useView } from '@/components/vault/context';
import { selectionActions } from './selection-actions';

/** On a phone it also holds the actions, which wider screens show in the detail pane. */
export function SelectionBar({ count }: { count: number }): ReactNode {
  const view = useView();
  return (
    <div className="flex h-13 shrink-0 items-center border-t bg-canvas px-3">
      <TextButton className="mr-auto ml-1.5" onClick={() => view.tickAll()}>
        Select all
      </TextButton>
      {selectionActions(view).map(({ label, icon, run }) => (
        <IconButton key={label} label={label} icon={icon} disabled={count === 0} onClick={run} className="md:hidden" />
      ))}
    </div>
  );
}
