import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

interface EmptyStateProps {
  icon: LucideIcon;
  title: string;
  text?: string;
  children?: ReactNode;
}

export function EmptyState({ icon: Icon, title, text, children }: EmptyStateProps): ReactNode {
  return (
    <div className="flex h-full flex-col items-center justify-center px-8 pb-16 text-center">
      <span className="mb-4 grid size-12 place-items-center rounded-[14px] bg-hover text-muted">
        <Icon className="size-5" />
      </span>
      <p className="font-semibold">{title}</p>
      {text && <p className="mt-1 max-w-72 wrap-anywhere text-muted">{text}</p>}
      {children && <div className="mt-5 flex flex-wrap justify-center gap-2">{children}</div>}
    </div>
  );
}
