import { Eye, EyeOff } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { IconButton } from '@/components/ui/button';
import { attempt } from '@/components/ui/toasts';

export interface Reveal {
  /** Null while hidden. */
  text: string | null;
  toggle: () => void;
}

/** Holds a secret only while it is shown. Key the component by what it reads, so that a change hides it again. */
export function useReveal(read: () => Promise<string>): Reveal {
  const [text, setText] = useState<string | null>(null);
  return { text, toggle: () => (text === null ? attempt(read().then(setText)) : setText(null)) };
}

export function RevealButton({
  name,
  shown,
  onClick,
}: {
  name: string;
  shown: boolean;
  onClick: () => void;
}): ReactNode {
  return <IconButton icon={shown ? EyeOff : Eye} label={`${shown ? 'Hide' : 'Reveal'} ${name}`} onClick={onClick} />;
}
