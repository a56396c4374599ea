import type { ReactNode } from 'react';
import { Notice } from '@/components/ui/notice';
import { LIMITS } from '@/lib/protocol/limits';

export function ResetWarning(): ReactNode {
  return (
    <>
      <Notice tone="warning">
        The new account is empty. Without your master password or recovery kit, nobody can open your items, not even
        this server.
      </Notice>
      <ul className="list-disc space-y-1.5 pl-5 text-muted">
        <li>
          Your old items are kept for {LIMITS.accountGraceDays} days, in case the password or the kit turns up. Then
          they are erased.
        </li>
        <li>Your devices are signed out, and whatever you shared, or others shared with you, ends.</li>
        <li>If you have a second factor, you still need it.</li>
      </ul>
    </>
  );
}
