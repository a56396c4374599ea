import { useState, type ReactNode } from 'react';
import { ProfileFields } from '@/components/account/profile-fields';
import { Button } from '@/components/ui/button';
import { FormDialog, type Closable } from '@/components/ui/dialog';
import type { ReadField } from '@/components/ui/form';
import { attempt, toast, withProgress } from '@/components/ui/toasts';
import { backend } from '@/components/worker/backend';
import type { Profile } from '@/components/worker/backend-api';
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

export function AccountTab(): ReactNode {
  const [profile, setProfile] = useState<Profile>();
  return (
    <>
      <SettingGroup title="Profile">
        <SettingLine title="Username and hint" text="Another name to sign in with, and a reminder for you.">
          <Button onClick={() => attempt(withProgress('Fetching your profile…', backend.profile()).then(setProfile))}>
            Edit profile
          </Button>
        </SettingLine>
      </SettingGroup>
      {profile && <ProfileDialog profile={profile} onClose={() => setProfile(undefined)} />}
    </>
  );
}
