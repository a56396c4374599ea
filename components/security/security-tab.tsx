import { useState, type ReactNode } from 'react';
import { SettingGroup, SettingLine } from '@/components/settings/setting-lines';
import { Button } from '@/components/ui/button';
import { FactorLines } from './factor-lines';
import { CostDialog, ReplaceKeysDialog } from './key-dialogs';
import { ChangePasswordDialog, NewKitDialog } from './password-dialogs';
import { PinLine } from './pin-line';

const DIALOGS = { password: ChangePasswordDialog, kit: NewKitDialog, cost: CostDialog, keys: ReplaceKeysDialog };

export function SecurityTab(): ReactNode {
  const [open, setOpen] = useState<keyof typeof DIALOGS>();
  const Open = open && DIALOGS[open];
  return (
    <>
      <SettingGroup title="Opening your account">
        <SettingLine title="Master password" text="Changing it signs your other devices out.">
          <Button onClick={() => setOpen('password')}>Change password</Button>
        </SettingLine>
        <SettingLine title="Recovery kit" text="Replace it if it is lost, or someone else has seen it.">
          <Button onClick={() => setOpen('kit')}>New recovery kit</Button>
        </SettingLine>
        <PinLine />
      </SettingGroup>
      <FactorLines />
      <SettingGroup title="Keys">
        <SettingLine title="Key derivation" text="How much work each guess at your master password takes.">
          <Button onClick={() => setOpen('cost')}>Change cost</Button>
        </SettingLine>
        <SettingLine
          title="Suspect a theft?"
          text="Replace your password and every key, and shut all other devices out."
        >
          <Button onClick={() => setOpen('keys')}>Replace all keys</Button>
        </SettingLine>
      </SettingGroup>
      {Open && <Open onClose={() => setOpen(undefined)} />}
    </>
  );
}
