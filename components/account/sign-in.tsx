import type { ReactNode } from 'react';
import { isDeviceMarked } from '@/components/offline/device-marker';
import { PasskeyButton } from '@/components/security/passkey-button';
import { TextButton } from '@/components/ui/button';
import { Notice } from '@/components/ui/notice';
import { PageCard } from '@/components/ui/page-card';
import { backend } from '@/components/worker/backend';
import { useAppState } from '@/components/worker/use-app-state';
import { AccountForm, LoginField, MasterPasswordField } from './account-form';
import { readSignInOptions, SharedComputerField } from './shared-computer-field';

export function SignIn({ onSignUp, onRecover }: { onSignUp: () => void; onRecover: () => void }): ReactNode {
  const state = useAppState();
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
      {state.screen === 'signed-out' && state.notice && <Notice tone="warning">{state.notice}</Notice>}
      {isDeviceMarked() && (
        <Notice tone="warning">
          This browser has cleared Strongroom’s storage. Sign in to fetch your items again. Changes that had not reached
          the server may be lost, so check your latest edits.
        </Notice>
      )}
      <AccountForm
        submit="Sign in"
        other={<PasskeyButton />}
        onSubmit={(read) => backend.signIn(read('login').trim(), read('password'), readSignInOptions(read))}
      >
        <LoginField />
        <MasterPasswordField />
        <SharedComputerField />
      </AccountForm>
    </PageCard>
  );
}
