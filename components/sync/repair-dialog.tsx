import { useState, type ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { Dialog, DialogFooter, FormDialog, ReadingBody, type Closable } from '@/components/ui/dialog';
import { Notice } from '@/components/ui/notice';
import { ProgressBar } from '@/components/ui/progress';
import { counted } from '@/components/ui/wording';
import { useVault } from '@/components/vault/context';
import { backend } from '@/components/worker/backend';
import type { RepairReport } from '@/lib/client/repair/repair';

function Findings({ title, text, lines }: { title: string; text: string; lines: string[] }): ReactNode {
  if (lines.length === 0) return null;
  return (
    <div className="space-y-1">
      <h3 className="font-semibold">{title}</h3>
      <p className="text-muted">{text}</p>
      <ul className="list-disc pl-5 wrap-anywhere">
        {lines.map((line, index) => (
          <li key={index}>{line}</li>
        ))}
      </ul>
    </div>
  );
}

function Report({ report, onClose }: { report: RepairReport } & Closable): ReactNode {
  const stopped = useVault().sync.problems.some(({ kind }) => kind === 'diverged' || kind === 'tampered');
  return (
    <Dialog title="Repair finished" onClose={onClose}>
      <ReadingBody label="What the repair did">
        <div className="space-y-4">
          <p>
            {report.items > 0
              ? `${counted(report.items, 'item')} put back, in ${counted(report.vaults, 'vault')}.`
              : 'No item had to be put back.'}{' '}
            Your other devices follow by themselves, and add what only they have.
          </p>
          <Findings
            title="Vaults that came back"
            text="You deleted these after the backup was made. Delete them again if you don’t want them."
            lines={report.revived}
          />
          <Findings
            title="Lost attachments"
            text="These were added after the backup, and devices keep no copy of files. Attach them again."
            lines={report.lostAttachments.map(({ item, name }) => `${name}, in “${item}”`)}
          />
          {stopped && <Notice tone="warning">Some syncing is still stopped. The banner says why.</Notice>}
        </div>
      </ReadingBody>
      <DialogFooter>
        <Button look="primary" onClick={onClose}>
          Done
        </Button>
      </DialogFooter>
    </Dialog>
  );
}

export function RepairDialog({ onClose }: Closable): ReactNode {
  const { progress } = useVault().sync;
  const [report, setReport] = useState<RepairReport | 'coming' | null>(null);

  async function repair(): Promise<void> {
    setReport('coming');
    try {
      setReport(await backend.repair());
    } catch (error) {
      setReport(null);
      throw error;
    }
  }

  if (report && report !== 'coming') return <Report report={report} onClose={onClose} />;
  return (
    <FormDialog
      title="Repair after a restored backup"
      submit="Repair"
      onClose={() => report ?? onClose()}
      onSubmit={repair}
    >
      <p>
        The server has lost changes that this device has seen. Repairing sends them again, merges them with whatever was
        saved since, and renews the vault’s key. Where two values differ, both are kept.
      </p>
      <Notice tone="warning">
        Repair only if whoever runs the server has restored a backup. If they haven’t, someone may be tampering with it:
        ask them first. Until then you can go on using this device.
      </Notice>
      {report && <ProgressBar label="Repairing…" progress={progress} />}
    </FormDialog>
  );
}
