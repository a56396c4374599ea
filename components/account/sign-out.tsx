import type { ReactNode } from 'react';
import { FormDialog, type Closable } from '@/components/ui/dialog';
import { failedWith } from '@/components/ui/failure';
import { attempt, withProgress } from '@/components/ui/toasts';
import { backend } from '@/components/worker/backend';

/** Signs out, unless that would lose edits: then `warn` should show `UnsentEditsDialog`. */
export function signOut(warn: () => void): void {
  attempt(
    withProgress('Signing out…', backend.signOut()).catch((error: unknown) => {
      if (!failedWith(error, 'unsent_edits')) throw error;
      warn();
    }),
  );
}

export function UnsentEditsDialog({ onClose }: Closable): ReactNode {
  return (
    <FormDialog
      danger
      title="Sign out and lose changes?"
      submit="Sign out and lose them"
      cancel="Stay signed in"
      onClose={onClose}
      onSubmit={() => backend.signOut({ discardUnsent: true })}
    >
      <p>
        This device has changes that haven’t reached the server, or a draft that isn’t saved. Signing out deletes them
        for good. To keep them, stay signed in, save any draft, and wait until the vault shows “Saved”.
      </p>
    </FormDialog>
  );
}
