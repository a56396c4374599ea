import { useState, type ReactNode } from 'react';
import { TextButton } from '@/components/ui/button';
import type { ReadField } from '@/components/ui/form';
import { TextField } from '@/components/ui/inputs';
import { PageCard } from '@/components/ui/page-card';
import type { AccountApi } from '@/components/worker/backend-api';
import { LIMITS } from '@/lib/protocol/limits';
import { AccountForm } from './account-form';
import { NewPasswordFields, readNewPassword } from './new-password-fields';
import { ProfileFields } from './profile-fields';

export type SignUpForm = Parameters<AccountApi['signUp']>[0];

interface SignUpProps {
  onSignUp: (form: SignUpForm) => Promise<void>;
  onBack: () => void;
}

export function SignUp({ onSignUp, onBack }: SignUpProps): ReactNode {
  const [email, setEmail] = useState('');

  function submit(read: ReadField): Promise<void> {
    return onSignUp({
      email: read('email').trim(),
      password: readNewPassword(read),
      username: read('username').trim() || undefined,
      hint: read('hint').trim() || undefined,
    });
  }

  return (
    <PageCard
      title="Create your account"
      lead="One master password opens everything. Nobody else has it, not even this server."
      footer={
        <p>
          Have an account? <TextButton onClick={onBack}>Sign in</TextButton>
        </p>
      }
    >
      <AccountForm submit="Create account" onSubmit={submit}>
        <TextField
          label="Email"
          name="email"
          type="email"
          autoComplete="email"
          maxLength={LIMITS.emailLength}
          required
          autoFocus
          onChange={(event) => setEmail(event.target.value)}
        />
        <NewPasswordFields label="Master password" login={email} />
        <hr className="my-5" />
        <ProfileFields />
      </AccountForm>
    </PageCard>
  );
}
