import { Copy, Download, File as FileIcon } from 'lucide-react';
import { useCallback, useEffect, useRef, useState, type ReactNode } from 'react';
import { copy } from '@/components/clipboard/clipboard';
import { RevealButton } from '@/components/detail/use-reveal';
import { Button, IconButton } from '@/components/ui/button';
import { Notice } from '@/components/ui/notice';
import { OpenLink } from '@/components/ui/open-link';
import { PageCard } from '@/components/ui/page-card';
import { Bar } from '@/components/ui/progress';
import { saveBlob } from '@/components/ui/save-blob';
import { Dots, SecretText } from '@/components/ui/secret-text';
import { attempt } from '@/components/ui/toasts';
import { useAnswer } from '@/components/ui/use-answer';
import { useUnloadWarning } from '@/components/ui/use-unload-warning';
import { formatBytes, titleOf } from '@/components/ui/wording';
import { saveChunks } from '@/components/worker/save-chunks';
import type { SharedRow } from '@/lib/client/share-links/contents';
import type { OpenedLink, SharedFile } from '@/lib/client/share-links/read-link';
import type { Progress } from '@/lib/client/view/types';

function Row({ label, value, secret, website }: SharedRow): ReactNode {
  const [shown, setShown] = useState(false);
  return (
    <div role="group" aria-label={label} className="flex items-start py-2.5 pr-2 pl-4">
      <div className="min-w-0 flex-1 wrap-anywhere">
        <div className="text-xs text-muted">{label}</div>
        <div className="mt-0.5 min-h-5 whitespace-pre-wrap">
          {!secret ? value : !shown ? <Dots /> : /\s/.test(value) ? value : <SecretText>{value}</SecretText>}
        </div>
      </div>
      {website && <OpenLink address={value} label="Open website" />}
      {secret && <RevealButton name={label} shown={shown} onClick={() => setShown(!shown)} />}
      <IconButton icon={Copy} label={`Copy ${label}`} onClick={() => attempt(copy({ label, text: value }))} />
    </div>
  );
}

function Rows({ rows }: { rows: SharedRow[] }): ReactNode {
  if (rows.length === 0) return <p className="text-muted">It has nothing but its title.</p>;
  return (
    <div className="divide-y rounded-xl border">
      {rows.map((row, index) => (
        <Row key={index} {...row} />
      ))}
    </div>
  );
}

/** The file is only ever saved, as plain bytes. Shown here, it could run its scripts in the vault's origin. */
function FileDownload({ file }: { file: SharedFile }): ReactNode {
  const [progress, setProgress] = useState<Progress | null>(null);
  const [saved, setSaved] = useState(false);
  const fetching = useRef<Promise<Blob | null>>(null);
  const [tries, setTries] = useState(0);
  const fetchFile = useCallback(() => (fetching.current ??= saveChunks(file.read(setProgress), null)), [file]);
  const { value: blob, error } = useAnswer(fetchFile, tries);
  useUnloadWarning(!saved);

  function retry(): void {
    fetching.current = null;
    setTries(tries + 1);
  }

  function save(whole: Blob): void {
    saveBlob(whole, file.name);
    setSaved(true);
  }

  return (
    <>
      <div className="flex items-center gap-3">
        <FileIcon className="size-6 text-muted" />
        <div className="min-w-0 wrap-anywhere">
          <p className="font-medium">{file.name}</p>
          <p className="text-[13px] text-muted">{formatBytes(file.size)}</p>
        </div>
      </div>
      {error && (
        <Notice tone="danger" action={<Button onClick={retry}>Try again</Button>}>
          {error}
        </Notice>
      )}
      {blob ? (
        <Button autoFocus look="primary" icon={Download} className="w-full" onClick={() => save(blob)}>
          Save file
        </Button>
      ) : (
        <Bar label="Fetching the file" progress={progress} />
      )}
    </>
  );
}

export function SharedContents({ opened }: { opened: OpenedLink }): ReactNode {
  const region = useRef<HTMLElement>(null);
  useEffect(() => region.current?.focus(), []);
  return (
    <PageCard
      wide
      title={opened.kind === 'item' ? titleOf(opened) : `A ${opened.kind} for you`}
      lead={
        opened.viewsLeft === 0
          ? 'The link is now used up. Keep what you need before you leave this page.'
          : 'Keep what you need before you leave this page.'
      }
      footer={<p className="text-[13px]">The sender wrote this, and Strongroom has not checked it.</p>}
    >
      <section ref={region} tabIndex={-1} aria-label="What was shared" className="space-y-4 outline-none">
        {opened.kind === 'item' && <Rows rows={opened.rows} />}
        {opened.kind === 'text' && <Rows rows={[{ label: 'Text', value: opened.text, secret: true }]} />}
        {opened.kind === 'file' && <FileDownload file={opened} />}
      </section>
    </PageCard>
  );
}
