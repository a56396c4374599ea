import type { ReactNode } from 'react';
import { LoginField, MasterPasswordField } from '@/components/account/account-form';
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
      onSubmit={(read) => backend.signInAgain(read('password'), read('login')).then(onClose)}
    >
      <p className="wrap-anywhere text-muted">
        If you changed your master password or your address on another device, use the new one.
      </p>
      <LoginField defaultValue={email} autoFocus={false} />
      <MasterPasswordField autoFocus />
    </FormDialog>
  );
}
