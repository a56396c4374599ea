import { useState, type ReactNode } from 'react';
import { Button, TextButton } from '@/components/ui/button';
import { FormDialog, type Closable } from '@/components/ui/dialog';
import type { ReadField } from '@/components/ui/form';
import { PasswordField, TextField } from '@/components/ui/inputs';
import { toast, withProgress } from '@/components/ui/toasts';
import { useAnswer } from '@/components/ui/use-answer';
import { counted, formatTime } from '@/components/ui/wording';
import { backend } from '@/components/worker/backend';
import type { RetiredAccount } from '@/lib/protocol/api/mail';
import { SettingGroup, SettingLine } from './setting-lines';

const askRetired = (): Promise<RetiredAccount[]> => backend.listRetired();

function BringBackDialog({ retired, onClose }: { retired: RetiredAccount } & Closable): ReactNode {
  const [byKit, setByKit] = useState(false);

  async function bringBack(read: ReadField): Promise<void> {
    const given = byKit ? { recoveryKey: read('key') } : { password: read('old-password') };
    const { imported, alreadyThere, problems } = await withProgress(
      'Bringing your items back…',
      backend.bringItemsBack(retired, given),
    );
    const outcome = `${counted(imported, 'item')} brought back${alreadyThere > 0 ? `, ${alreadyThere} here already` : ''}`;
    if (problems.length > 0)
      throw new Error(`${outcome}. ${problems.join(' ')} Trying again adds only what is missing.`);
    toast(outcome);
    onClose();
  }

  return (
    <FormDialog title="Bring your old items back" submit="Bring them back" onClose={onClose} onSubmit={bringBack}>
      <p className="text-muted">
        They are added to this account with their folders, history and attachments. Your present password stays.
      </p>
      {byKit ? (
        <TextField label="Old recovery key" name="key" required className="font-mono" />
      ) : (
        <PasswordField
          label="Old master password"
          name="old-password"
          help={retired.hint && <span className="wrap-anywhere">Its hint: {retired.hint}</span>}
        />
      )}
      <TextButton onClick={() => setByKit(!byKit)}>
        {byKit ? 'Use the old master password' : 'Use the old recovery kit'}
      </TextButton>
    </FormDialog>
  );
}

export function RetiredLines(): ReactNode {
  const accounts = useAnswer(askRetired).value ?? [];
  const [open, setOpen] = useState<RetiredAccount>();
  if (accounts.length === 0) return null;
  return (
    <SettingGroup title="From before the reset">
      {accounts.map((retired) => (
        <SettingLine
          key={retired.id}
          title={`Your items up to ${formatTime(Date.parse(retired.retired_at))}`}
          text={`The old master password or recovery kit opens them until ${formatTime(Date.parse(retired.purge_at))}.`}
        >
          <Button onClick={() => setOpen(retired)}>Bring items back</Button>
          {open === retired && <BringBackDialog retired={retired} onClose={() => setOpen(undefined)} />}
        </SettingLine>
      ))}
    </SettingGroup>
  );
}
