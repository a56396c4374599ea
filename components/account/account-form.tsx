import type { ComponentProps, ReactNode } from 'react';
import { Form, FormError, SubmitButton, type ReadField } from '@/components/ui/form';
import { PasswordField, TextField } from '@/components/ui/inputs';

interface AccountFormProps {
  submit: string;
  onSubmit: (read: ReadField) => Promise<unknown>;
  /** Another way in, below the button. */
  other?: ReactNode;
  children?: ReactNode;
}

export function AccountForm({ submit, onSubmit, other, children }: AccountFormProps): ReactNode {
  return (
    <Form onSubmit={onSubmit} className="space-y-4">
      {children}
      <FormError />
      <SubmitButton className="mt-1 h-10 w-full">{submit}</SubmitButton>
      {other}
    </Form>
  );
}

export function LoginField(props: ComponentProps<'input'>): ReactNode {
  return <TextField label="Email or username" name="login" autoComplete="username" required autoFocus {...props} />;
}

export function MasterPasswordField(props: { label?: string; autoFocus?: boolean }): ReactNode {
  return <PasswordField label="Master password" name="password" autoComplete="current-password" {...props} />;
}
