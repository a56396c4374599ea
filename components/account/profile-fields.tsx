import type { ReactNode } from 'react';
import { TextField } from '@/components/ui/inputs';
import type { Profile } from '@/components/worker/backend-api';
import { LIMITS } from '@/lib/protocol/limits';

export function ProfileFields({ profile }: { profile?: Profile }): ReactNode {
  return (
    <>
      <TextField
        label="Username (optional)"
        name="username"
        defaultValue={profile?.username ?? ''}
        maxLength={LIMITS.usernameLength}
        help="To sign in with, in place of your email."
      />
      <TextField
        label="Password hint (optional)"
        name="hint"
        defaultValue={profile?.hint ?? ''}
        maxLength={LIMITS.hintLength}
        help="Shown on the lock screen. The server can read it, so give nothing away."
      />
    </>
  );
}
