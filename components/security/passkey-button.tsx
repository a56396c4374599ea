import { Fingerprint } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { attempt } from '@/components/ui/toasts';
import { backend } from '@/components/worker/backend';
import { readSignInOptions } from '@/components/account/shared-computer-field';

async function signIn(form: HTMLFormElement | null): Promise<void> {
  const [{ getUnlockingPasskey }, request] = await Promise.all([import('./webauthn'), backend.startPasskeySignIn()]);
  const { passkey, prf } = await getUnlockingPasskey(request);
  const data = new FormData(form ?? undefined);
  await backend.signInWithPasskey(
    passkey,
    prf,
    readSignInOptions((name) => String(data.get(name) ?? '')),
  );
}

async function unlock(ids: string[]): Promise<void> {
  const { passkey, prf } = await (await import('./webauthn')).getUnlockingPasskey(ids);
  await backend.unlockWithPasskey(passkey.id, prf);
}

/** With `ids` it unlocks by one of those passkeys, and without it signs in by any. */
export function PasskeyButton({ ids }: { ids?: string[] }): ReactNode {
  return (
    <Button
      icon={Fingerprint}
      className="h-10 w-full"
      onClick={(event) => attempt(ids ? unlock(ids) : signIn(event.currentTarget.form))}
    >
      Use a passkey
    </Button>
  );
}
