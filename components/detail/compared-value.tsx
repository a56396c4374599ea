import type { ReactNode } from 'react';
import { Dots, SecretText } from '@/components/ui/secret-text';
import { MASK } from '@/lib/items/paths';
import { RevealButton, useReveal } from './use-reveal';

interface ComparedValueProps {
  /** Names it for the reveal button. */
  name: string;
  /** `MASK` for a secret. */
  value: string | null | undefined;
  read: () => Promise<string>;
}

/** One side of a conflict, or of a change in the history. */
export function ComparedValue({ name, value, read }: ComparedValueProps): ReactNode {
  const { text, toggle } = useReveal(read);
  const secret = text === null ? <Dots /> : <SecretText>{text}</SecretText>;
  return (
    <div className="flex min-w-0 flex-1 items-start">
      <div className="min-w-0 flex-1 py-1.5 wrap-anywhere whitespace-pre-wrap">
        {value === MASK ? secret : value || <span className="text-muted italic">Empty</span>}
      </div>
      {value === MASK && <RevealButton name={name} shown={text !== null} onClick={toggle} />}
    </div>
  );
}
