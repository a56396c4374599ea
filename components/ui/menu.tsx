import clsx from 'clsx';
import type { LucideIcon } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import { useRef, type ReactNode } from 'react';

export interface MenuEntry {
  label: string;
  icon: LucideIcon;
  run: () => void;
  danger?: boolean;
  disabled?: boolean;
}

export const FLOATING = 'animate-arrive rounded-xl border bg-raised shadow-float outline-none';

/** `children` is the button that opens it. */
export function Menu({ entries, children }: { entries: MenuEntry[]; children: ReactNode }): ReactNode {
  const trigger = useRef<HTMLButtonElement>(null);
  const chosen = useRef<MenuEntry>(null);

  // An entry runs once the focus is back on the button, so that a dialog it opens returns the focus there.
  function runChosen(event: Event): void {
    const entry = chosen.current;
    if (!entry) return;
    chosen.current = null;
    event.preventDefault();
    trigger.current?.focus();
    entry.run();
  }

  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger ref={trigger} asChild>
        {children}
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          loop
          align="end"
          sideOffset={4}
          collisionPadding={8}
          onCloseAutoFocus={runChosen}
          className={clsx(FLOATING, 'z-30 min-w-48 p-1')}
        >
          {entries.map((entry) => (
            <DropdownMenu.Item
              key={entry.label}
              disabled={entry.disabled}
              onSelect={() => (chosen.current = entry)}
              className={clsx(
                'flex h-8 cursor-pointer items-center gap-2.5 rounded-lg px-2.5 outline-none data-disabled:cursor-default data-disabled:opacity-40 data-highlighted:bg-hover pointer-coarse:h-11',
                entry.danger && 'text-danger',
              )}
            >
              <entry.icon className={entry.danger ? undefined : 'text-muted'} />
              {entry.label}
            </DropdownMenu.Item>
          ))}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
