import { useState, type ReactNode } from 'react';
import { PasswordDialog } from '@/components/settings/password-dialog';
import { SettingLine } from '@/components/settings/setting-lines';
import { Button } from '@/components/ui/button';
import { toast } from '@/components/ui/toasts';
import { useAnswer } from '@/components/ui/use-answer';
import { backend } from '@/components/worker/backend';
import { PinField } from './fields';

const askState = (): ReturnType<typeof backend.pinState> => backend.pinState();

export function PinLine(): ReactNode {
  const [open, setOpen] = useState<'set' | 'remove'>();
  const isSet = useAnswer(askState, open).value?.set;
  const close = (): void => setOpen(undefined);

  async function save(password: string, pin: string | null): Promise<void> {
    await backend.setPin(password, pin);
    toast(pin === null ? 'Security PIN removed' : 'Security PIN set');
    close();
  }

  return (
    <SettingLine
      title="Security PIN"
      text="Asked before sensitive actions, and on items that you protect. It never unlocks the vault."
    >
      <Button onClick={() => setOpen('set')}>{isSet ? 'Change PIN' : 'Set a PIN'}</Button>
      {isSet && <Button onClick={() => setOpen('remove')}>Remove PIN</Button>}
      {open === 'set' && (
        <PasswordDialog
          title="Security PIN"
          submit="Save PIN"
          onClose={close}
          onSubmit={(password, read) => save(password, read('pin'))}
        >
          <p className="text-muted">After five wrong tries, and while offline, only your master password will do.</p>
          <PinField label="New PIN, 4 to 6 digits" />
        </PasswordDialog>
      )}
      {open === 'remove' && (
        <PasswordDialog
          title="Remove the PIN"
          submit="Remove"
          onClose={close}
          onSubmit={(password) => save(password, null)}
        />
      )}
    </SettingLine>
  );
}
