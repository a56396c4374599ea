import { useState, type ReactNode } from 'react';
import { PasswordDialog } from '@/components/settings/password-dialog';
import { SettingGroup, SettingLine } from '@/components/settings/setting-lines';
import { Button } from '@/components/ui/button';
import { toast } from '@/components/ui/toasts';
import { useAnswer } from '@/components/ui/use-answer';
import { counted, formatTime } from '@/components/ui/wording';
import { backend } from '@/components/worker/backend';
import type { AddedFactor, FactorJson } from '@/lib/protocol/api/factors';
import { BackupCodesDialog } from './backup-codes-dialog';
import { AddPasskeyDialog, PasskeyUnlockDialog } from './passkey-dialogs';
import { TotpDialog } from './totp-dialog';

type Open =
  | { at: 'totp' | 'passkey' | 'new-codes' }
  | { at: 'remove' | 'unlock'; factor: FactorJson }
  | { at: 'codes'; codes: string[] };

const askFactors = (): ReturnType<typeof backend.listFactors> => backend.listFactors();

function OpenDialog({ open, show }: { open: Open; show: (next?: Open) => void }): ReactNode {
  const onClose = (): void => show();
  function onAdded({ backup_codes: codes }: AddedFactor): void {
    toast('Second factor added');
    show(codes ? { at: 'codes', codes } : undefined);
  }
  switch (open.at) {
    case 'totp':
      return <TotpDialog onAdded={onAdded} onClose={onClose} />;
    case 'passkey':
      return <AddPasskeyDialog onAdded={onAdded} onClose={onClose} />;
    case 'unlock':
      return <PasskeyUnlockDialog factor={open.factor} onClose={onClose} />;
    case 'codes':
      return <BackupCodesDialog codes={open.codes} onClose={onClose} />;
    case 'new-codes':
      return (
        <PasswordDialog
          title="New backup codes"
          submit="Make new codes"
          onClose={onClose}
          onSubmit={async (password) => show({ at: 'codes', codes: await backend.replaceBackupCodes(password) })}
        >
          <p className="text-muted">The codes that you have now will stop working.</p>
        </PasswordDialog>
      );
    case 'remove':
      return (
        <PasswordDialog
          title={`Remove ${open.factor.name}`}
          submit="Remove"
          onClose={onClose}
          onSubmit={(password) => backend.removeFactor(password, open.factor.id).then(onClose)}
        >
          <p className="text-muted">With no second factor left, your master password alone signs in.</p>
        </PasswordDialog>
      );
  }
}

export function FactorLines(): ReactNode {
  const [open, show] = useState<Open>();
  const { value, error } = useAnswer(askFactors, open?.at);
  const factors = value?.data ?? [];
  const summary =
    factors.length > 0
      ? 'A new device needs one of these, besides your master password.'
      : 'A stolen master password is then not enough to sign in.';
  return (
    <>
      <SettingGroup title="Second factors">
        {factors.map((factor) => (
          <SettingLine
            key={factor.id}
            title={factor.name}
            text={`Added ${formatTime(Date.parse(factor.created_at))}.${factor.unlocks ? ' Signs in and unlocks without your password.' : ''}`}
          >
            {factor.kind === 'passkey' && (
              <Button onClick={() => show({ at: 'unlock', factor })}>
                {factor.unlocks ? 'Stop unlocking' : 'Use to unlock'}
              </Button>
            )}
            <Button aria-label={`Remove ${factor.name}`} onClick={() => show({ at: 'remove', factor })}>
              Remove
            </Button>
          </SettingLine>
        ))}
        {factors.length > 0 && (
          <SettingLine
            title="Backup codes"
            text={`${counted(value?.backup_codes_left ?? 0, 'code')} left, for when you have none of the above.`}
          >
            <Button onClick={() => show({ at: 'new-codes' })}>New codes</Button>
          </SettingLine>
        )}
        <SettingLine title={factors.length > 0 ? 'Add another' : 'Add a second factor'} text={error ?? summary}>
          {!factors.some(({ kind }) => kind === 'totp') && (
            <Button onClick={() => show({ at: 'totp' })}>Add an app</Button>
          )}
          <Button onClick={() => show({ at: 'passkey' })}>Add a passkey</Button>
        </SettingLine>
      </SettingGroup>
      {open && <OpenDialog open={open} show={show} />}
    </>
  );
}
