import { useState, type ReactNode } from 'react';
import { TextButton } from '@/components/ui/button';
import { TextField } from '@/components/ui/inputs';
import { PageCard } from '@/components/ui/page-card';
import { backend } from '@/components/worker/backend';
import { AccountForm, LoginField } from './account-form';
import { AskForMail } from './ask-for-mail';
import { NewPasswordFields, readNewPassword } from './new-password-fields';
import { readSignInOptions, SharedComputerField } from './shared-computer-field';

/** `email` is given on the lock screen, where the account is known. */
export function Recover({ email, onBack }: { email?: string; onBack: () => void }): ReactNode {
  const [login, setLogin] = useState(email ?? '');
  const [noKit, setNoKit] = useState(false);
  if (noKit) return <AskForMail kind="reset" email={email} onBack={() => setNoKit(false)} />;
  return (
    <PageCard
      title="Recover your account"
      lead="Enter the key from your recovery kit and choose a new master password. Your items stay as they are."
      footer={
        <>
          <p>
            No kit either? <TextButton onClick={() => setNoKit(true)}>Start again by mail</TextButton>
          </p>
          <TextButton onClick={onBack}>{email ? 'Back to unlock' : 'Back to sign in'}</TextButton>
        </>
      }
    >
      <AccountForm
        submit="Recover account"
        onSubmit={(read) => backend.recover(login.trim(), read('key'), readNewPassword(read), readSignInOptions(read))}
      >
        <LoginField value={login} readOnly={Boolean(email)} onChange={(event) => setLogin(event.target.value)} />
        <TextField label="Recovery key" name="key" required className="font-mono" />
        <NewPasswordFields label="New master password" login={login} />
        {!email && <SharedComputerField />}
      </AccountForm>
    </PageCard>
  );
}
