import { useEffect, useState, type ReactNode } from 'react';
import { ProfileFields } from '@/components/account/profile-fields';
import { useSignUpRules } from '@/components/account/use-sign-up-rules';
import { Button } from '@/components/ui/button';
import { FormDialog, type Closable } from '@/components/ui/dialog';
import type { ReadField } from '@/components/ui/form';
import { attempt, toast, withProgress } from '@/components/ui/toasts';
import { useAnswer } from '@/components/ui/use-answer';
import { useVault } from '@/components/vault/context';
import { backend } from '@/components/worker/backend';
import type { Profile } from '@/components/worker/backend-api';
import { AvatarLine } from './avatar-line';
import { DeleteLine } from './delete-line';
import { EmailLine } from './email-line';
import { InviteLine } from './invite-line';
import { RetiredLines } from './retired-lines';
import { SettingGroup, SettingLine } from './setting-lines';

function ProfileDialog({ profile, onClose }: { profile: Profile } & Closable): ReactNode {
  async function save(read: ReadField): Promise<void> {
    await backend.updateProfile({ username: read('username').trim() || null, hint: read('hint').trim() || null });
    toast('Username and hint saved');
    onClose();
  }

  return (
    <FormDialog title="Username and hint" submit="Save" onClose={onClose} onSubmit={save}>
      <ProfileFields profile={profile} />
    </FormDialog>
  );
}

const askProfile = (): Promise<Profile> => backend.refreshProfile();

/** It asks again when the user comes back, perhaps from a mailed link in another tab. */
function useProfile(): Profile | undefined {
  const { email } = useVault();
  const [returns, setReturns] = useState(0);
  useEffect(() => {
    const count = (): void => setReturns((before) => before + 1);
    addEventListener('focus', count);
    return () => removeEventListener('focus', count);
  }, []);
  return useAnswer(askProfile, `${email} ${returns}`).value;
}

export function AccountTab(): ReactNode {
  const verified = useProfile()?.email_verified;
  const rules = useSignUpRules();
  const [profile, setProfile] = useState<Profile>();
  return (
    <>
      <RetiredLines />
      <SettingGroup title="Profile">
        <AvatarLine />
        <EmailLine verified={verified} sendsMail={rules?.sends_mail} />
        <SettingLine title="Username and hint" text="Another name to sign in with, and a reminder for you.">
          <Button onClick={() => attempt(withProgress('Fetching your profile…', backend.profile()).then(setProfile))}>
            Edit profile
          </Button>
        </SettingLine>
      </SettingGroup>
      <SettingGroup title="On this server">
        {rules?.policy !== 'domains' && <InviteLine />}
        <DeleteLine />
      </SettingGroup>
      {profile && <ProfileDialog profile={profile} onClose={() => setProfile(undefined)} />}
    </>
  );
}
