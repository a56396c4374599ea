import clsx from 'clsx';
import { LoaderCircle } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Progress } from '@/lib/client/view/types';

export function Spinner(): ReactNode {
  return <LoaderCircle className="animate-spin" />;
}

export function Working({ children }: { children: string }): ReactNode {
  return (
    <p role="status" className="flex items-center justify-center gap-2 py-8 text-muted">
      <Spinner />
      {children}
    </p>
  );
}

interface BarProps {
  label: string;
  /** Null while it is not known. */
  progress: Progress | null;
}

export function Bar({ label, progress }: BarProps): ReactNode {
  const share = progress?.total ? Math.min(1, progress.done / progress.total) : null;
  return (
    <div
      role="progressbar"
      aria-label={label}
      aria-valuenow={share === null ? undefined : Math.round(share * 100)}
      className="h-1.5 overflow-hidden rounded-full bg-hover"
    >
      <div
        className={clsx('h-full rounded-full bg-accent', share === null && 'animate-pulse')}
        style={{ width: `${(share ?? 0.08) * 100}%` }}
      />
    </div>
  );
}

export function ProgressBar({ label, progress }: BarProps): ReactNode {
  return (
    <div className="w-full space-y-2">
      <p className="flex justify-between gap-4">
        {label}
        {progress && (
          <span className="text-muted tabular-nums">
            {progress.done.toLocaleString()} of {progress.total.toLocaleString()}
          </span>
        )}
      </p>
      <Bar label={label} progress={progress} />
    </div>
  );
}
