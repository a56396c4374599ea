import type { ReactNode } from 'react';
import { MasterPasswordField } from '@/components/account/account-form';
import { FormDialog, type Closable } from '@/components/ui/dialog';
import { useVault } from '@/components/vault/context';
import { backend } from '@/components/worker/backend';

export function SignInAgainDialog({ onClose }: Closable): ReactNode {
  const { email } = useVault();
  return (
    <FormDialog
      title="Sign in again"
      submit="Sign in"
      onClose={onClose}
      onSubmit={(read) => backend.signInAgain(read('password')).then(onClose)}
    >
      <p className="wrap-anywhere text-muted">
        Enter the master password for {email}. If you changed it on another device, use the new one.
      </p>
      <MasterPasswordField />
    </FormDialog>
  );
}
