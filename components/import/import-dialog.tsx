import { useEffect, useState, type ReactNode } from 'react';
import { VaultSelect } from '@/components/organise/place-selects';
import { Button } from '@/components/ui/button';
import { Dialog, DialogBody, DialogFooter, type Closable } from '@/components/ui/dialog';
import { messageOf } from '@/components/ui/failure';
import { FileDrop } from '@/components/ui/file-drop';
import { Notice } from '@/components/ui/notice';
import { ProgressBar, Working } from '@/components/ui/progress';
import { attempt } from '@/components/ui/toasts';
import { useUnloadWarning } from '@/components/ui/use-unload-warning';
import { counted } from '@/components/ui/wording';
import { useVault, useView } from '@/components/vault/context';
import { defaultVaultId } from '@/components/vault/places';
import { backend } from '@/components/worker/backend';
import type { ImportPreview, Progress } from '@/lib/client/view/types';
import { PreviewReport } from './preview-report';

type Step =
  | { at: 'choosing'; error?: string }
  | { at: 'reading' }
  | { at: 'preview'; file: File; preview: ImportPreview }
  | { at: 'importing'; progress: Progress | null }
  | { at: 'done'; imported: number };

export function ImportDialog({ onClose }: Closable): ReactNode {
  const view = useView();
  const { overview } = useVault();
  const [chosenVaultId, setVaultId] = useState<string>();
  const vaultId = chosenVaultId ?? defaultVaultId(view.state.query.scope, overview);
  const [step, setStep] = useState<Step>({ at: 'choosing' });
  const fail = (error: unknown): void => setStep({ at: 'choosing', error: messageOf(error) });

  useUnloadWarning(step.at === 'importing');
  useEffect(() => () => attempt(backend.cancelImport()), []);

  function read(file: File, into: string): void {
    setStep({ at: 'reading' });
    backend.previewImport(file, into).then((preview) => setStep({ at: 'preview', file, preview }), fail);
  }

  function chooseVault(chosen: string): void {
    setVaultId(chosen);
    if (step.at === 'preview') read(step.file, chosen);
  }

  function run(): void {
    setStep({ at: 'importing', progress: null });
    backend
      // Progress travels on a channel of its own, so a late report can arrive after the result.
      .runImport((progress) => setStep((now) => (now.at === 'importing' ? { ...now, progress } : now)))
      .then(({ imported }) => setStep({ at: 'done', imported }), fail);
  }

  return (
    <Dialog title="Import" shape="large" onClose={() => step.at === 'importing' || onClose()}>
      <DialogBody>
        {(step.at === 'choosing' || step.at === 'preview') && (
          <VaultSelect label="Into vault" value={vaultId} onChange={chooseVault} />
        )}
        {step.at === 'choosing' && (
          <>
            {step.error && <Notice tone="danger">{step.error}</Notice>}
            <FileDrop
              label="Choose a file"
              help="A Chrome CSV or an unencrypted Bitwarden JSON export. It is read on this device, and never uploaded."
              onFile={(file) => read(file, vaultId)}
            />
          </>
        )}
        {step.at === 'reading' && <Working>Reading the file…</Working>}
        {step.at === 'preview' && <PreviewReport name={step.file.name} preview={step.preview} />}
        {step.at === 'importing' && <ProgressBar label="Importing…" progress={step.progress} />}
        {step.at === 'done' && (
          <div role="status" className="space-y-3">
            <p className="text-base font-semibold">Imported {counted(step.imported, 'item')}</p>
            <p className="text-muted">The export file holds your passwords unencrypted. Delete it now.</p>
          </div>
        )}
      </DialogBody>
      {step.at === 'preview' && (
        <DialogFooter>
          <Button onClick={() => setStep({ at: 'choosing' })}>Choose another file</Button>
          <Button look="primary" autoFocus disabled={step.preview.total === 0} onClick={run}>
            Import {counted(step.preview.total, 'item')}
          </Button>
        </DialogFooter>
      )}
      {step.at === 'done' && (
        <DialogFooter>
          <Button look="primary" autoFocus onClick={onClose}>
            Done
          </Button>
        </DialogFooter>
      )}
    </Dialog>
  );
}
