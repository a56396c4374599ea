import type { ReactNode } from 'react';

/** An arched door with its keyhole. */
export function Mark({ className }: { className: string }): ReactNode {
  return (
    <svg viewBox="0 0 32 32" aria-hidden className={className}>
      <path
        className="fill-accent"
        fillRule="evenodd"
        d="M3 15a13 13 0 0 1 26 0v12a3 3 0 0 1-3 3H6a3 3 0 0 1-3-3zM16 10a4 4 0 0 1 1.9 7.52L19 23h-6l1.1-5.48A4 4 0 0 1 16 10z"
      />
    </svg>
  );
}

export function Wordmark(): ReactNode {
  return (
    <span className="inline-flex items-center gap-2 text-base font-semibold tracking-tight">
      <Mark className="size-6" />
      Strongroom
    </span>
  );
}
