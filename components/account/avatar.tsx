import clsx from 'clsx';
import { useCallback, type ReactNode } from 'react';
import { useAnswer } from '@/components/ui/use-answer';
import { useVault } from '@/components/vault/context';
import { backend } from '@/components/worker/backend';

/** The account's picture, or the first letter of its address. */
export function Avatar({ large }: { large?: boolean }): ReactNode {
  const { email, overview } = useVault();
  const id = overview.preferences.avatarId;
  const url = useAnswer(useCallback(async () => id && backend.avatarUrl(id), [id])).value;
  const shape = clsx('shrink-0 rounded-full', large ? 'size-14 text-xl' : 'size-6 text-xs');
  return url ? (
    <img src={url} alt="" className={clsx(shape, 'object-cover')} />
  ) : (
    <span
      aria-hidden
      className={clsx(shape, 'grid place-items-center bg-accent font-semibold text-on-accent uppercase')}
    >
      {[...email][0]}
    </span>
  );
}
