import type { ReactNode } from 'react';
import { PasswordField, TextField } from '@/components/ui/inputs';

export function CodeField(): ReactNode {
  return (
    <TextField
      label="Code from your authenticator app"
      name="code"
      required
      autoFocus
      inputMode="numeric"
      autoComplete="one-time-code"
      maxLength={10}
      className="font-mono tracking-widest"
    />
  );
}

export function PinField({ label }: { label: string }): ReactNode {
  return (
    <PasswordField
      label={label}
      name="pin"
      autoFocus
      inputMode="numeric"
      pattern="[0-9]{4,6}"
      title="4 to 6 digits"
      maxLength={6}
    />
  );
}
