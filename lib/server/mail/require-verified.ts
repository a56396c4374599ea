import { StrongroomError } from '@/lib/protocol/errors';
import { config } from '../config/config';
import type { Account } from '../db/generated/client';

/** Call it before whatever mails other people for a user. Without SMTP nothing waits on verification. */
export function requireVerified({ emailVerified }: Pick<Account, 'emailVerified'>): void {
  if (config().smtp && !emailVerified)
    throw new StrongroomError(
      'forbidden',
      'Verify your own email address before Strongroom mails anyone else for you. See Settings > Account.',
    );
}
