import { Copy, File as FileIcon, X } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { copy } from '@/components/clipboard/clipboard';
import { Button, IconButton } from '@/components/ui/button';
import { Choice } from '@/components/ui/choice';
import { Dialog, DialogBody, DialogFooter, FormDialog, type Closable } from '@/components/ui/dialog';
import { FileDrop } from '@/components/ui/file-drop';
import type { ReadField } from '@/components/ui/form';
import {
  Checkbox,
  CONTROL,
  Labelled,
  PasswordField,
  PRIVATE_TEXT,
  SelectField,
  TextField,
} from '@/components/ui/inputs';
import { Bar } from '@/components/ui/progress';
import { attempt } from '@/components/ui/toasts';
import { useUnloadWarning } from '@/components/ui/use-unload-warning';
import { counted, formatBytes, formatTime, titleOf } from '@/components/ui/wording';
import { backend } from '@/components/worker/backend';
import type { LinkSubject, NewLink } from '@/lib/client/share-links/create-link';
import type { ItemDetail, Progress } from '@/lib/client/view/types';
import { LIMITS, LINK_LIMITS } from '@/lib/protocol/limits';

const HOUR = 3600;
const LIFETIMES = { '1 hour': HOUR, '1 day': 24 * HOUR, '7 days': 7 * 24 * HOUR, '30 days': 30 * 24 * HOUR };
const VIEWS = [1, 2, 5, 10, 100];

type MadeLink = NewLink & { views: number | null; passphrase: boolean };

function ItemFields({ detail: { item } }: { detail: ItemDetail }): ReactNode {
  return (
    <>
      <p className="wrap-anywhere text-muted">
        Whoever has the link gets a copy of <strong className="font-medium text-ink">{titleOf(item)}</strong> as it is
        now, without its history, attachments or passkeys. They need no account.
      </p>
      {item.values.totp && <Checkbox name="code" label="Include the one-time code’s setup key, which works for good" />}
    </>
  );
}

function FileField({ file, onChange }: { file?: File; onChange: (file?: File) => void }): ReactNode {
  if (!file)
    return <FileDrop label="Choose a file" help="Up to 100 MB. It counts against your storage." onFile={onChange} />;
  return (
    <div className="flex items-center gap-3 rounded-xl border py-2 pr-2 pl-4">
      <FileIcon className="text-muted" />
      <p className="min-w-0 flex-1 truncate">{file.name}</p>
      <span className="text-[13px] text-muted">{formatBytes(file.size)}</span>
      <IconButton autoFocus icon={X} label="Choose another file" onClick={() => onChange(undefined)} />
    </div>
  );
}

function TermsFields(): ReactNode {
  return (
    <>
      <div className="grid grid-cols-2 gap-3">
        <SelectField label="Expires after" name="seconds" defaultValue={LIFETIMES['7 days']}>
          {Object.entries(LIFETIMES).map(([name, seconds]) => (
            <option key={name} value={seconds}>
              {name}
            </option>
          ))}
        </SelectField>
        <SelectField label="Can be opened" name="views">
          {VIEWS.map((views) => (
            <option key={views} value={views}>
              {views === 1 ? 'Once' : counted(views, 'time')}
            </option>
          ))}
          <option value="">Without limit</option>
        </SelectField>
      </div>
      <PasswordField
        label="Passphrase (optional)"
        name="passphrase"
        required={false}
        maxLength={LIMITS.passwordLength}
        help={`Send it separately from the link. ${LINK_LIMITS.tries} wrong tries end the link.`}
      />
    </>
  );
}

function LinkReady({ link, onClose }: { link: MadeLink } & Closable): ReactNode {
  const { url, views, passphrase, expires_at } = link;
  const often = views === null ? 'any number of times' : views === 1 ? 'once' : counted(views, 'time');
  return (
    <Dialog title="Your link is ready" onClose={onClose}>
      <DialogBody>
        <TextField readOnly label="Link" value={url} onFocus={(event) => event.target.select()} />
        <p className="text-muted">
          It opens {often}, until {formatTime(Date.parse(expires_at))}, for anyone who has it
          {passphrase && ' and the passphrase'}. To copy it again or revoke it, choose Share links in the account menu.
        </p>
      </DialogBody>
      <DialogFooter>
        <Button onClick={onClose}>Done</Button>
        <Button data-autofocus look="primary" icon={Copy} onClick={() => attempt(copy({ label: 'Link', text: url }))}>
          Copy link
        </Button>
      </DialogFooter>
    </Dialog>
  );
}

/** Without `detail`, for a text or a file. */
export function ShareDialog({ detail, onClose }: { detail?: ItemDetail } & Closable): ReactNode {
  const [kind, setKind] = useState<'text' | 'file'>('text');
  const [file, setFile] = useState<File>();
  const [progress, setProgress] = useState<Progress>();
  const [link, setLink] = useState<MadeLink>();
  useUnloadWarning(progress !== undefined);
  useEffect(() => () => attempt(backend.cancelLink()), []);

  function subjectOf(read: ReadField): LinkSubject {
    if (detail) return { item: { vaultId: detail.vaultId, id: detail.id }, withCode: read('code') !== '' };
    if (kind === 'text') return { text: read('text') };
    if (!file) throw new Error('Choose a file first.');
    return { file, name: file.name };
  }

  async function create(read: ReadField): Promise<void> {
    const [views, passphrase] = [Number(read('views')) || null, read('passphrase') || undefined];
    const terms = { seconds: Number(read('seconds')), views, passphrase, title: read('title') };
    const made = await backend.createLink(subjectOf(read), terms, setProgress).finally(() => setProgress(undefined));
    setLink({ ...made, views, passphrase: passphrase !== undefined });
  }

  if (link) return <LinkReady link={link} onClose={onClose} />;
  return (
    <FormDialog
      title={detail ? 'Share a link' : 'Share a text or file'}
      submit="Create link"
      onSubmit={create}
      onClose={onClose}
    >
      {detail ? (
        <ItemFields detail={detail} />
      ) : (
        <>
          <Choice label="What to share" options={{ text: 'A text', file: 'A file' }} value={kind} onChange={setKind} />
          <div hidden={kind !== 'text'}>
            <Labelled label="Text">
              {(control) => (
                <textarea
                  data-autofocus
                  name="text"
                  rows={4}
                  required={kind === 'text'}
                  className={CONTROL}
                  {...PRIVATE_TEXT}
                  {...control}
                />
              )}
            </Labelled>
          </div>
          {kind === 'file' && <FileField file={file} onChange={setFile} />}
          <TextField
            label="Name (optional)"
            name="title"
            maxLength={LINK_LIMITS.titleLength}
            help="Only you see it, in your list of links."
          />
        </>
      )}
      <TermsFields />
      {progress && <Bar label="Uploading" progress={progress} />}
    </FormDialog>
  );
}
