import type { ReactNode } from 'react';

/** The name of the key that goes with K or A on this machine. */
export function modifierName(): string {
  return /Mac|iPhone|iPad/.test(navigator.userAgent) ? '⌘' : 'Ctrl';
}

export function KeyCap({ children }: { children: string }): ReactNode {
  return (
    <kbd className="inline-flex h-5 min-w-5 shrink-0 items-center justify-center rounded border bg-canvas px-1 font-sans text-[11px] font-medium whitespace-nowrap text-muted">
      {children}
    </kbd>
  );
}
