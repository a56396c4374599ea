import type { ReactNode } from 'react';
import { useAnswer } from '@/components/ui/use-answer';
import { formatTime } from '@/components/ui/wording';
import { backend } from '@/components/worker/backend';

const ask = (): Promise<string | null> => backend.resetTime();

export function SignedOutReason(): ReactNode {
  const resetAt = useAnswer(ask).value;
  if (!resetAt)
    return 'This device was signed out of the server. Your items are still here, and changes wait until you sign in.';
  return (
    `This account was reset by a mailed link on ${formatTime(Date.parse(resetAt))}. ` +
    'Your old items are still here, and you can export them. Signing in with the new password replaces this copy and ' +
    'keeps its unsent changes; Settings > Account then brings everything back with the old password.'
  );
}
