import type { ReactNode } from 'react';
import { MasterPasswordField } from '@/components/account/account-form';
import { FormDialog, type Closable } from '@/components/ui/dialog';
import type { ReadField } from '@/components/ui/form';

interface PasswordDialogProps extends Closable {
  title: string;
  submit: string;
  danger?: boolean;
  onSubmit: (masterPassword: string, read: ReadField) => Promise<unknown>;
  children?: ReactNode;
}

/** For a change that needs fresh proof of the master password. */
export function PasswordDialog({ onSubmit, children, ...dialog }: PasswordDialogProps): ReactNode {
  return (
    <FormDialog {...dialog} onSubmit={(read) => onSubmit(read('password'), read)}>
      {children}
      <MasterPasswordField />
    </FormDialog>
  );
}
