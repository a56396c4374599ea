import { useState, type ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { Dialog, DialogBody, type Closable } from '@/components/ui/dialog';
import { attempt, withProgress } from '@/components/ui/toasts';
import { useVault } from '@/components/vault/context';
import { backend } from '@/components/worker/backend';
import type { Profile } from '@/components/worker/backend-api';
import { ChangePasswordDialog, NewKitDialog, ProfileDialog } from './account-dialogs';
import { PreferencesSection } from './preferences-section';
import { UsageSection } from './usage-section';

function AccountLine({ title, text, children }: { title: string; text: string; children: ReactNode }): ReactNode {
  return (
    <li className="flex flex-wrap items-center gap-x-4 gap-y-2 px-4 py-3">
      <div className="flex-1 basis-48">
        <p className="font-medium">{title}</p>
        <p className="text-[13px] text-muted">{text}</p>
      </div>
      {children}
    </li>
  );
}

export function SettingsDialog({ onClose }: Closable): ReactNode {
  const { email } = useVault();
  const [open, setOpen] = useState<'password' | 'kit' | Profile | null>(null);
  const back = (): void => setOpen(null);

  return (
    <Dialog title="Settings" shape="large" onClose={onClose}>
      <DialogBody>
        <PreferencesSection />
        <h3 className="pt-3 font-semibold wrap-anywhere">
          Account <span className="ml-1 font-normal text-muted">{email}</span>
        </h3>
        <ul className="divide-y rounded-xl border">
          <AccountLine title="Username and hint" text="Another name to sign in with, and a reminder for you.">
            <Button onClick={() => attempt(withProgress('Fetching your profile…', backend.profile()).then(setOpen))}>
              Edit profile
            </Button>
          </AccountLine>
          <AccountLine title="Master password" text="Changing it signs your other devices out.">
            <Button onClick={() => setOpen('password')}>Change password</Button>
          </AccountLine>
          <AccountLine title="Recovery kit" text="Replace it if it is lost, or someone else has seen it.">
            <Button onClick={() => setOpen('kit')}>New recovery kit</Button>
          </AccountLine>
        </ul>
        <UsageSection />
      </DialogBody>
      {open === 'password' && <ChangePasswordDialog onClose={back} />}
      {open === 'kit' && <NewKitDialog onClose={back} />}
      {open && typeof open === 'object' && <ProfileDialog profile={open} onClose={back} />}
    </Dialog>
  );
}
