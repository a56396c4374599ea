import type { ReactNode } from 'react';
import { TextButton } from '@/components/ui/button';
import { PageCard } from '@/components/ui/page-card';
import { backend } from '@/components/worker/backend';
import { AccountForm, LoginField, MasterPasswordField } from './account-form';

export function SignIn({ onSignUp, onRecover }: { onSignUp: () => void; onRecover: () => void }): ReactNode {
  return (
    <PageCard
      title="Sign in to Strongroom"
      lead="Your master password never leaves this device."
      footer={
        <>
          <p>
            New here? <TextButton onClick={onSignUp}>Create an account</TextButton>
          </p>
          <p>
            Forgot your password? <TextButton onClick={onRecover}>Use your recovery kit</TextButton>
          </p>
        </>
      }
    >
      <AccountForm submit="Sign in" onSubmit={(read) => backend.signIn(read('login').trim(), read('password'))}>
        <LoginField />
        <MasterPasswordField />
      </AccountForm>
    </PageCard>
  );
}
