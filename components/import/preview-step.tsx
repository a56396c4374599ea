import { useCallback, useState, type ReactNode } from 'react';
import { VaultSelect } from '@/components/organise/place-selects';
import { Button, TextButton } from '@/components/ui/button';
import { DialogBody, DialogFooter } from '@/components/ui/dialog';
import { messageOf } from '@/components/ui/failure';
import { Notice } from '@/components/ui/notice';
import { Spinner, Working } from '@/components/ui/progress';
import { Remarks } from '@/components/ui/remarks';
import { useAnswer } from '@/components/ui/use-answer';
import { counted } from '@/components/ui/wording';
import { useVault, useView } from '@/components/vault/context';
import { defaultVaultId } from '@/components/vault/places';
import { backend } from '@/components/worker/backend';
import type { ReadingOptions } from '@/components/worker/transfer-api';
import type { ImportPreview } from '@/lib/client/import/preview';
import { ColumnRoles } from './column-roles';
import { EncodingSelect } from './encoding-select';
import { Offers } from './offers';
import { PreviewRows } from './preview-rows';

interface PreviewStepProps {
  file: File;
  options: ReadingOptions;
  /** Reads the file again. */
  onChange: (change: ReadingOptions) => Promise<void>;
  onImport: (vaultId: string) => void;
  onBack: () => void;
}

function Summary({ name, preview }: { name: string; preview: ImportPreview }): ReactNode {
  const { format, counts, folders, files, vaults } = preview;
  const into = vaults?.map((vault) => `${vault.name}${vault.isNew ? ' (new)' : ''}`).join(', ');
  return (
    <div role="status">
      <p className="font-semibold">
        {counted(counts.fresh, 'item')} to import{folders > 0 && `, in ${counted(folders, 'folder')}`}
        {files > 0 && `, with ${counted(files, 'attachment')}`}
      </p>
      <p className="wrap-anywhere text-muted">
        {name}, read as {format}.{into && ` It goes into: ${into}.`}
        {counts.alreadyThere > 0 && ` Left out: ${counted(counts.alreadyThere, 'item')} that you have already.`}
      </p>
    </div>
  );
}

export function PreviewStep({ file, options, onChange, onImport, onBack }: PreviewStepProps): ReactNode {
  const { scope } = useView().state.query;
  const { overview } = useVault();
  const [vaultId, setVaultId] = useState(() => defaultVaultId(scope, overview));
  const [reading, setReading] = useState<{ busy?: true; error?: string }>({});
  const ask = useCallback(
    async () => ({ ...(await backend.previewImport(vaultId)), vaultId, options }),
    [vaultId, options],
  );
  const { value: preview, error } = useAnswer(ask);
  // What is imported is always what is on the screen.
  const settled = !reading.busy && !reading.error && preview?.vaultId === vaultId && preview.options === options;

  function change(wanted: ReadingOptions): void {
    setReading({ busy: true });
    onChange(wanted).then(
      () => setReading({}),
      (failure: unknown) => setReading({ error: messageOf(failure) }),
    );
  }

  return (
    <>
      <DialogBody>
        {!preview && !error && <Working>Comparing with your vault…</Working>}
        {preview && (
          <>
            <Summary name={file.name} preview={preview} />
            <div className="grid auto-cols-fr gap-3 empty:hidden sm:grid-flow-col">
              {!preview.vaults && <VaultSelect label="Into vault" value={vaultId} onChange={setVaultId} />}
              {preview.encoding && (
                <EncodingSelect read={preview.encoding} onChange={(encoding) => change({ encoding })} />
              )}
            </div>
            {!preview.table && preview.format.includes('CSV') && (
              <p className="text-[13px]">
                <TextButton onClick={() => change({ columns: { hasHeader: true, roles: [] } })}>
                  Choose the columns myself
                </TextButton>
              </p>
            )}
            {preview.table && <ColumnRoles table={preview.table} onChange={(columns) => change({ columns })} />}
            <Remarks summary={counted(preview.warnings.length, 'warning')} lines={preview.warnings} />
            <Offers
              offers={preview.offers}
              accepted={options.acceptOffers ?? false}
              onChange={(acceptOffers) => change({ acceptOffers })}
            />
            {!reading.error && <PreviewRows preview={preview} />}
          </>
        )}
        {(reading.error ?? error) && <Notice tone="danger">{reading.error ?? error}</Notice>}
      </DialogBody>
      <DialogFooter>
        <Button onClick={onBack}>Choose another file</Button>
        {preview && (
          <Button
            look="primary"
            autoFocus={!preview.table}
            disabled={!settled || preview.counts.fresh + preview.folders === 0}
            onClick={() => onImport(vaultId)}
          >
            {reading.busy && <Spinner />}
            Import {counted(preview.counts.fresh, 'item')}
          </Button>
        )}
      </DialogFooter>
    </>
  );
}
