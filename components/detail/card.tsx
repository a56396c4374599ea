import type { ReactNode } from 'react';

/** Draws nothing without rows. */
export function Card({ title, action, rows }: { title?: string; action?: ReactNode; rows: ReactNode[] }): ReactNode {
  if (rows.length === 0) return null;
  return (
    <div>
      {title && (
        <div className="mb-1.5 flex justify-between px-1 text-xs">
          <h3 className="font-medium text-muted">{title}</h3>
          {action}
        </div>
      )}
      <div className="divide-y overflow-hidden rounded-xl border">{rows}</div>
    </div>
  );
}
