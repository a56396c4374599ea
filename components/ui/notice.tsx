import clsx from 'clsx';
import { CircleAlert, Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';

const TONES = {
  info: { icon: Info, colours: 'bg-hover text-ink' },
  warning: { icon: TriangleAlert, colours: 'bg-warning-soft text-warning' },
  danger: { icon: CircleAlert, colours: 'bg-danger-soft text-danger' },
};

interface NoticeProps {
  tone: keyof typeof TONES;
  /** Spans the window, with square corners. */
  banner?: boolean;
  action?: ReactNode;
  children: ReactNode;
}

export function Notice({ tone, banner, action, children }: NoticeProps): ReactNode {
  const { icon: Icon, colours } = TONES[tone];
  return (
    <div
      role={tone === 'danger' ? 'alert' : 'status'}
      className={clsx(
        'flex flex-wrap items-center gap-x-4 gap-y-2 py-2.5',
        banner ? 'border-b px-4' : 'rounded-lg px-3',
        colours,
      )}
    >
      <div className="flex min-w-0 flex-1 basis-56 gap-2.5">
        <Icon className="mt-0.5" />
        <div className="min-w-0 wrap-anywhere">{children}</div>
      </div>
      {action}
    </div>
  );
}
