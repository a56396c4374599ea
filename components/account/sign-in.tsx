import { useState, type ReactNode } from 'react';
import { isDeviceMarked } from '@/components/offline/device-marker';
import { PasskeyButton } from '@/components/security/passkey-button';
import { TextButton } from '@/components/ui/button';
import { FormDialog } from '@/components/ui/dialog';
import { failedWith, messageOf } from '@/components/ui/failure';
import type { ReadField } from '@/components/ui/form';
import { Notice } from '@/components/ui/notice';
import { PageCard } from '@/components/ui/page-card';
import { backend } from '@/components/worker/backend';
import { useAppState } from '@/components/worker/use-app-state';
import { AccountForm, LoginField, MasterPasswordField } from './account-form';
import { readSignInOptions, SharedComputerField } from './shared-computer-field';

export function SignIn({ onGo }: { onGo: (page: 'sign-up' | 'recover' | 'hint') => void }): ReactNode {
  const state = useAppState();
  const [deleted, setDeleted] = useState<{ message: string; restore: () => Promise<void> }>();

  async function signIn(read: ReadField): Promise<void> {
    const send = (undelete?: boolean): Promise<void> =>
      backend.signIn(read('login').trim(), read('password'), { ...readSignInOptions(read), undelete });
    await send().catch((error: unknown) => {
      if (!failedWith(error, 'account_deleted')) throw error;
      setDeleted({ message: messageOf(error), restore: () => send(true) });
    });
  }

  return (
    <PageCard
      title="Sign in to Strongroom"
      lead="Your master password never leaves this device."
      footer={
        <>
          <p>
            New here? <TextButton onClick={() => onGo('sign-up')}>Create an account</TextButton>
          </p>
          <p>
            Forgot your password? <TextButton onClick={() => onGo('hint')}>Mail me my hint</TextButton>
          </p>
          <TextButton onClick={() => onGo('recover')}>Use your recovery kit</TextButton>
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
      <AccountForm submit="Sign in" other={<PasskeyButton />} onSubmit={signIn}>
        <LoginField />
        <MasterPasswordField />
        <SharedComputerField />
      </AccountForm>
      {deleted && (
        <FormDialog
          title="Restore this account?"
          submit="Restore account"
          cancel="Leave it deleted"
          onClose={() => setDeleted(undefined)}
          onSubmit={deleted.restore}
        >
          <p>{deleted.message} Restoring brings back all of its vaults and items.</p>
        </FormDialog>
      )}
    </PageCard>
  );
}
