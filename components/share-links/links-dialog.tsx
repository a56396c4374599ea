import { Link as LinkIcon, Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { copy } from '@/components/clipboard/clipboard';
import { SettingGroup, SettingLine } from '@/components/settings/setting-lines';
import { Button } from '@/components/ui/button';
import { Dialog, DialogFooter, FormDialog, ReadingBody, type Closable } from '@/components/ui/dialog';
import { EmptyState } from '@/components/ui/empty-state';
import { Notice } from '@/components/ui/notice';
import { Working } from '@/components/ui/progress';
import { attempt, toast } from '@/components/ui/toasts';
import { useAnswer } from '@/components/ui/use-answer';
import { counted, formatTime } from '@/components/ui/wording';
import { backend } from '@/components/worker/backend';
import type { OwnLink } from '@/lib/client/share-links/own-links';
import { ShareDialog } from './share-dialog';

const MOST_ENDED = 50;

const STATES = {
  uploading: 'Its file has not all arrived',
  used: 'Used up',
  expired: 'Expired',
  revoked: 'Revoked',
  blocked: 'Ended by wrong passphrases',
};

const askLinks = (): Promise<OwnLink[]> => backend.listLinks();
const nameOf = ({ title }: OwnLink): string => title ?? 'Made elsewhere';
const isRunning = ({ state }: OwnLink): boolean => state === 'open' || state === 'uploading';

function describe({ state, views, max_views, passphrase, wrong_tries, expires_at, created_at }: OwnLink): string {
  const parts = [
    state !== 'open' && STATES[state],
    max_views === null ? counted(views, 'view') : `${views} of ${counted(max_views, 'view')} used`,
    state === 'open' ? `Expires ${formatTime(Date.parse(expires_at))}` : `Made ${formatTime(Date.parse(created_at))}`,
    passphrase && (wrong_tries > 0 ? counted(wrong_tries, 'wrong passphrase') : 'Passphrase'),
  ];
  return parts.filter(Boolean).join(' · ');
}

const copyLink = ({ id }: OwnLink): void =>
  attempt(copy(backend.urlOfLink(id).then((text) => ({ label: 'Link', text }))));

function LinkLists({ links, onRevoke }: { links: OwnLink[]; onRevoke: (link: OwnLink) => void }): ReactNode {
  const [running, ended] = [links.filter(isRunning), links.filter((link) => !isRunning(link)).slice(0, MOST_ENDED)];
  if (links.length === 0)
    return (
      <div className="pt-12">
        <EmptyState
          icon={LinkIcon}
          title="No links yet"
          text="Send a text, a file or an item to someone who has no account. An item’s link starts in its menu."
        />
      </div>
    );
  return (
    <div className="space-y-5">
      {running.length > 0 && (
        <SettingGroup title="Open">
          {running.map((link) => (
            <SettingLine key={link.id} title={nameOf(link)} text={describe(link)}>
              {link.title !== null && link.state === 'open' && (
                <Button aria-label={`Copy the link to ${nameOf(link)}`} onClick={() => copyLink(link)}>
                  Copy
                </Button>
              )}
              <Button aria-label={`Revoke ${nameOf(link)}`} onClick={() => onRevoke(link)}>
                Revoke
              </Button>
            </SettingLine>
          ))}
        </SettingGroup>
      )}
      {ended.length > 0 && (
        <SettingGroup title="Ended">
          {ended.map((link) => (
            <SettingLine key={link.id} title={nameOf(link)} text={describe(link)} />
          ))}
        </SettingGroup>
      )}
    </div>
  );
}

export function LinksDialog({ onClose }: Closable): ReactNode {
  const [open, setOpen] = useState<OwnLink | 'new'>();
  const [revision, setRevision] = useState(0);
  const { value: links, error } = useAnswer(askLinks, revision);

  function close(): void {
    setOpen(undefined);
    setRevision(revision + 1);
  }

  async function revoke({ id }: OwnLink): Promise<void> {
    await backend.revokeLink(id);
    toast('Link revoked');
    close();
  }

  return (
    <Dialog title="Share links" shape="large" onClose={onClose}>
      <ReadingBody label="Your links">
        {links ? (
          <LinkLists links={links} onRevoke={setOpen} />
        ) : error ? (
          <Notice tone="danger">{error}</Notice>
        ) : (
          <Working>Fetching your links…</Working>
        )}
      </ReadingBody>
      <DialogFooter>
        <Button look="primary" icon={Plus} onClick={() => setOpen('new')}>
          Share a text or file
        </Button>
      </DialogFooter>
      {open === 'new' && <ShareDialog onClose={close} />}
      {typeof open === 'object' && (
        <FormDialog
          danger
          title={`Revoke ${nameOf(open)}?`}
          submit="Revoke"
          onClose={close}
          onSubmit={() => revoke(open)}
        >
          <p>The link stops working at once, for good. Whoever has opened it keeps what they saw.</p>
        </FormDialog>
      )}
    </Dialog>
  );
}
