import { Copy } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { EmailField } from '@/components/account/sign-up';
import { copy } from '@/components/clipboard/clipboard';
import { Button } from '@/components/ui/button';
import { Dialog, DialogBody, DialogFooter, FormDialog, type Closable } from '@/components/ui/dialog';
import { attempt } from '@/components/ui/toasts';
import { backend } from '@/components/worker/backend';
import { SettingLine } from './setting-lines';

function InviteDialog({ onClose }: Closable): ReactNode {
  const [made, setMade] = useState<{ email: string; link: string; mailed: boolean }>();
  const invite = async (email: string): Promise<void> => setMade({ email, ...(await backend.invite(email)) });
  if (!made)
    return (
      <FormDialog title="Invite someone" submit="Invite" onClose={onClose} onSubmit={(read) => invite(read('email'))}>
        <EmailField label="Their email address" help="They get an account of their own, and none of your items." />
      </FormDialog>
    );
  return (
    <Dialog title="Invitation ready" onClose={onClose}>
      <DialogBody>
        <p className="wrap-anywhere text-muted">
          {made.mailed ? 'It is on its way, and you can also pass this link on.' : 'Pass this link on yourself.'} It
          works once, within a week, and only for {made.email}.
        </p>
        <p translate="no" className="rounded-xl border bg-canvas px-4 py-3 font-mono text-[13px] break-all select-all">
          {made.link}
        </p>
      </DialogBody>
      <DialogFooter>
        <Button icon={Copy} data-autofocus onClick={() => attempt(copy({ label: 'Invitation', text: made.link }))}>
          Copy link
        </Button>
        <Button look="primary" onClick={onClose}>
          Done
        </Button>
      </DialogFooter>
    </Dialog>
  );
}

export function InviteLine(): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <SettingLine title="Invitations" text="Let someone create an account on this server.">
      <Button onClick={() => setOpen(true)}>Invite someone</Button>
      {open && <InviteDialog onClose={() => setOpen(false)} />}
    </SettingLine>
  );
}
