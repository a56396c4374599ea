import { useState, type ReactNode } from 'react';
import { TextButton } from '@/components/ui/button';
import { Notice } from '@/components/ui/notice';
import { PageCard } from '@/components/ui/page-card';
import { backend } from '@/components/worker/backend';
import { AccountForm, LoginField } from './account-form';
import { ResetWarning } from './reset-warning';
import { useSignUpRules } from './use-sign-up-rules';

const KINDS = {
  hint: {
    title: 'Get your hint',
    lead: 'The hint that you chose goes to your account’s email address.',
    submit: 'Send the hint',
    sent: 'If that account exists, its hint is on the way.',
    send: (login: string) => backend.mailHint(login),
  },
  reset: {
    title: 'No password and no kit?',
    lead: 'A mailed link lets you start again.',
    submit: 'Send the link',
    sent: 'If that account exists, a link is on the way. It works for an hour.',
    send: (login: string) => backend.requestReset(login),
  },
};

/** `email` is given on the lock screen, where the account is known. */
export function AskForMail({
  kind,
  email,
  onBack,
}: {
  kind: keyof typeof KINDS;
  email?: string;
  onBack: () => void;
}): ReactNode {
  const { title, lead, submit, sent, send } = KINDS[kind];
  const [isSent, setSent] = useState(false);
  const rules = useSignUpRules();

  async function ask(login: string): Promise<void> {
    setSent(false);
    await send(login);
    setSent(true);
  }

  return (
    <PageCard title={title} lead={lead} footer={<TextButton onClick={onBack}>Back</TextButton>}>
      <AccountForm submit={submit} onSubmit={(read) => ask(read('login'))}>
        {kind === 'reset' && <ResetWarning />}
        <LoginField defaultValue={email} readOnly={Boolean(email)} />
        {isSent && (
          <Notice tone="info">
            {sent}{' '}
            {rules?.sends_mail === false
              ? 'This server only prints its mail, so ask its operator for it.'
              : 'An address gets at most three of these an hour.'}
          </Notice>
        )}
      </AccountForm>
    </PageCard>
  );
}
