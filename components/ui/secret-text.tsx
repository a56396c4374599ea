import type { ReactNode } from 'react';

/** Past this length a value is a key or a document, and a span for each run would only slow the page. */
const LONGEST_COLOURED = 256;

/** The same for every secret, so that it gives away no length. */
export const DOTS = '••••••••••••';

export function Dots(): ReactNode {
  return (
    <span role="img" aria-label="Hidden" className="tracking-[0.2em]">
      {DOTS}
    </span>
  );
}

function colourOf(run: string): string | undefined {
  if (/^\d/.test(run)) return 'text-digit';
  return /^[\p{L}\p{M}]/u.test(run) ? undefined : 'text-symbol';
}

/** Monospaced, with digits and symbols coloured so that 0 and O, or 1 and l, can be told apart. */
export function SecretText({ children }: { children: string }): ReactNode {
  const runs = children.length > LONGEST_COLOURED ? null : children.match(/\d+|[\p{L}\p{M}]+|[^\d\p{L}\p{M}]+/gu);
  return (
    <span translate="no" className="font-mono break-all whitespace-break-spaces [font-variant-ligatures:none]">
      {runs?.map((run, index) => (
        <span key={index} className={colourOf(run)}>
          {run}
        </span>
      )) ?? children}
    </span>
  );
}
