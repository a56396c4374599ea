import type { ReactNode } from 'react';
import { PasswordDialog } from '@/components/settings/password-dialog';
import type { Closable } from '@/components/ui/dialog';
import type { ReadField } from '@/components/ui/form';
import { TextField } from '@/components/ui/inputs';
import { toast } from '@/components/ui/toasts';
import { useVault } from '@/components/vault/context';
import { backend } from '@/components/worker/backend';
import type { AddedFactor, FactorJson } from '@/lib/protocol/api/factors';
import { createPasskey, getUnlockingPasskey } from './webauthn';

export function AddPasskeyDialog({
  onAdded,
  onClose,
}: { onAdded: (added: AddedFactor) => void } & Closable): ReactNode {
  const { email } = useVault();
  async function add(password: string, read: ReadField): Promise<void> {
    const passkey = await createPasskey(await backend.startPasskey(password), email);
    onAdded(await backend.finishPasskey(read('name').trim() || 'Passkey', passkey));
  }
  return (
    <PasswordDialog title="Add a passkey or security key" submit="Continue" onClose={onClose} onSubmit={add}>
      <TextField label="Name" name="name" placeholder="Such as Laptop, or Blue key" maxLength={100} />
    </PasswordDialog>
  );
}

export function PasskeyUnlockDialog({
  factor: { id, credential_id, unlocks },
  onClose,
}: { factor: FactorJson } & Closable): ReactNode {
  async function change(password: string): Promise<void> {
    await backend.setPasskeyUnlock(
      password,
      id,
      unlocks ? null : (await getUnlockingPasskey([credential_id ?? ''])).prf,
    );
    toast(unlocks ? 'The passkey no longer unlocks' : 'The passkey now signs in and unlocks');
    onClose();
  }
  return (
    <PasswordDialog
      title={unlocks ? 'Stop unlocking with it' : 'Unlock with this passkey'}
      submit="Continue"
      onClose={onClose}
      onSubmit={change}
    >
      <p className="text-muted">
        {unlocks
          ? 'It stays a second factor.'
          : 'It will sign in and unlock without your master password. You could be made to touch it, so this removes any duress password.'}
      </p>
    </PasswordDialog>
  );
}
