import type { ReactNode } from 'react';
import { Mark } from './mark';

interface PageCardProps {
  title: string;
  lead?: ReactNode;
  footer?: ReactNode;
  wide?: boolean;
  children?: ReactNode;
}

/** The frame of every page outside the vault. */
export function PageCard({ title, lead, footer, wide, children }: PageCardProps): ReactNode {
  return (
    <main className="flex min-h-dvh flex-col items-center justify-center px-4 pt-8 pb-[10dvh]">
      <div className={wide ? 'w-full max-w-lg' : 'w-full max-w-100'}>
        <header className="mb-6 text-center">
          <Mark className="mx-auto mb-4 size-12" />
          <h1 className="text-[22px] leading-7 font-semibold tracking-tight">{title}</h1>
          {lead && <p className="mt-1.5 text-balance wrap-anywhere text-muted">{lead}</p>}
        </header>
        {children && <div className="space-y-4 rounded-2xl border bg-surface p-6 shadow-xs">{children}</div>}
        {footer && <div className="mt-5 space-y-2 text-center text-muted">{footer}</div>}
      </div>
    </main>
  );
}
