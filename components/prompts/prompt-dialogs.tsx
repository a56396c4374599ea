import { Fingerprint } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { MasterPasswordField } from '@/components/account/account-form';
import { CodeField, PinField } from '@/components/security/fields';
import { getPasskey } from '@/components/security/webauthn';
import { TextButton } from '@/components/ui/button';
import { FormDialog } from '@/components/ui/dialog';
import { TextField } from '@/components/ui/inputs';
import type { Question } from './ask-user';
import { TurnstileDialog } from './turnstile-dialog';

type Of<Kind> = { question: Extract<Question, { kind: Kind }> };

const WAYS = { passkey: 'Use a passkey', totp: 'Use your authenticator app', backup: 'Use a backup code' };

function SecondFactorDialog({ question: { request, answer, cancel } }: Of<'second-factor'>): ReactNode {
  const ways = (['passkey', 'totp', 'backup'] as const).filter((one) => one === 'backup' || request[one]);
  const [way = 'backup', setWay] = useState(ways[0]);
  return (
    <FormDialog
      title="Second factor"
      submit={way === 'passkey' ? 'Use passkey' : 'Continue'}
      onClose={cancel}
      onSubmit={async (read) =>
        answer(
          way === 'passkey' && request.passkey
            ? { passkey: (await getPasskey(request.passkey)).passkey }
            : { code: read('code') },
        )
      }
    >
      {way === 'passkey' && (
        <p className="flex items-center gap-3 text-muted">
          <Fingerprint className="size-6" />
          Your browser will ask for your passkey or security key.
        </p>
      )}
      {way === 'totp' && <CodeField />}
      {way === 'backup' && (
        <TextField
          label="Backup code"
          name="code"
          required
          autoFocus
          maxLength={40}
          className="font-mono"
          help="Each works once."
        />
      )}
      <div className="flex flex-wrap gap-x-5 gap-y-1 text-[13px]">
        {ways.map(
          (other) =>
            other !== way && (
              <TextButton key={other} onClick={() => setWay(other)}>
                {WAYS[other]}
              </TextButton>
            ),
        )}
      </div>
    </FormDialog>
  );
}

function ConfirmDialog({ question: { request, answer, cancel } }: Of<'confirm'>): ReactNode {
  const [byPin, setByPin] = useState(request.pin);
  return (
    <FormDialog
      title="Confirm it’s you"
      submit="Confirm"
      onClose={cancel}
      onSubmit={(read) => answer(byPin ? { pin: read('pin') } : { password: read('password') })}
    >
      <p className="text-muted">{request.action}.</p>
      {byPin ? <PinField label="Security PIN" /> : <MasterPasswordField autoFocus />}
      {byPin && (
        <TextButton className="text-[13px]" onClick={() => setByPin(false)}>
          Use your master password
        </TextButton>
      )}
    </FormDialog>
  );
}

export function QuestionDialog({ question }: { question: Question }): ReactNode {
  switch (question.kind) {
    case 'second-factor':
      return <SecondFactorDialog question={question} />;
    case 'turnstile':
      return <TurnstileDialog question={question} />;
    case 'confirm':
      return <ConfirmDialog question={question} />;
  }
}
