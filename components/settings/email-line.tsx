import { useState, type ReactNode } from 'react';
import { EmailField } from '@/components/account/sign-up';
import { Button } from '@/components/ui/button';
import { attempt, toast } from '@/components/ui/toasts';
import { useVault } from '@/components/vault/context';
import { backend } from '@/components/worker/backend';
import { PasswordDialog } from './password-dialog';
import { SettingLine } from './setting-lines';

/** Both are undefined until the server has answered. */
export function EmailLine({ verified, sendsMail }: { verified?: boolean; sendsMail?: boolean }): ReactNode {
  const { email } = useVault();
  const [open, setOpen] = useState(false);
  const [pending, setPending] = useState<string>();
  const unverified = sendsMail && verified === false;

  async function change(password: string, address: string): Promise<void> {
    const { changed } = await backend.changeEmail(address, password);
    if (changed) toast('Email address changed');
    else setPending(address.trim().toLowerCase());
    setOpen(false);
  }

  function describe(): string {
    if (pending && pending !== email) return `It changes to ${pending} when you open the link that was mailed there.`;
    if (unverified) return 'Not verified. Until it is, Strongroom mails nobody else for you.';
    return verified ? 'Verified. Security notices go here.' : 'You sign in with this address.';
  }

  const resend = (): void =>
    attempt(backend.resendVerification().then(() => toast(`A link is on its way to ${email}`)));
  return (
    <SettingLine title={email} text={<span aria-live="polite">{describe()}</span>}>
      {unverified && <Button onClick={resend}>Send the link again</Button>}
      <Button onClick={() => setOpen(true)}>Change address</Button>
      {open && (
        <PasswordDialog
          title="Change your email address"
          submit={sendsMail ? 'Send a link' : 'Change'}
          onClose={() => setOpen(false)}
          onSubmit={(password, read) => change(password, read('email'))}
        >
          <EmailField
            label="New email address"
            help={`${sendsMail ? 'It changes when you open the link that is mailed to it. ' : ''}Your recovery kit keeps working, with the new address.`}
          />
        </PasswordDialog>
      )}
    </SettingLine>
  );
}
