import { Copy, Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { copy } from '@/components/clipboard/clipboard';
import { Button } from '@/components/ui/button';
import { Dialog, DialogBody, DialogFooter, type Closable } from '@/components/ui/dialog';
import { saveBlob } from '@/components/ui/save-blob';
import { attempt } from '@/components/ui/toasts';

export function BackupCodesDialog({ codes, onClose }: { codes: string[] } & Closable): ReactNode {
  const text = `Strongroom backup codes for ${location.origin}\nEach works once.\n\n${codes.join('\n')}\n`;
  return (
    <Dialog title="Save your backup codes" onClose={onClose}>
      <DialogBody>
        <p className="text-muted">
          Each stands in for your second factor once. They are shown only now, so keep them outside this vault.
        </p>
        <ul
          aria-label="Backup codes"
          translate="no"
          className="grid grid-cols-2 gap-y-1.5 rounded-xl border bg-canvas py-3 text-center font-mono select-all"
        >
          {codes.map((code) => (
            <li key={code}>{code}</li>
          ))}
        </ul>
        <div className="flex gap-2 *:flex-1">
          <Button
            icon={Download}
            data-autofocus
            onClick={() => saveBlob(new Blob([text], { type: 'text/plain' }), 'strongroom-backup-codes.txt')}
          >
            Download
          </Button>
          <Button icon={Copy} onClick={() => attempt(copy({ label: 'Backup codes', text }))}>
            Copy
          </Button>
        </div>
      </DialogBody>
      <DialogFooter>
        <Button look="primary" onClick={onClose}>
          I have saved them
        </Button>
      </DialogFooter>
    </Dialog>
  );
}
