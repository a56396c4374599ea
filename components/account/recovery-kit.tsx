import { Copy, Download, Printer } from 'lucide-react';
import type { ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { copy } from '@/components/clipboard/clipboard';
import { Button } from '@/components/ui/button';
import { Checkbox } from '@/components/ui/inputs';
import { Wordmark } from '@/components/ui/mark';
import { PageCard } from '@/components/ui/page-card';
import { saveBlob } from '@/components/ui/save-blob';
import { Store } from '@/components/ui/store';
import { attempt } from '@/components/ui/toasts';
import { useUnloadWarning } from '@/components/ui/use-unload-warning';
import { AccountForm } from './account-form';

export interface Kit {
  email: string;
  recoveryKey: string;
}

/** A kit that is set here takes the vault's place until the user has saved it. */
export const unsavedKit = new Store<{ kit: Kit | null }>({ kit: null });
export const setKit = (kit: Kit | null): void => unsavedKit.set({ kit });

const INSTRUCTIONS =
  'If you forget your master password, open the server address, choose “Use your recovery kit” and enter this key. ' +
  'Anyone who has this kit can open your vault, so keep it somewhere safe, away from your devices.';

function linesOf(kit: Kit): [label: string, value: string][] {
  return [
    ['Server address', location.origin],
    ['Email', kit.email],
    ['Recovery key', kit.recoveryKey],
  ];
}

function textOf(kit: Kit): string {
  return ['Strongroom recovery kit', '', ...linesOf(kit).map((line) => line.join(': ')), '', INSTRUCTIONS, ''].join(
    '\n',
  );
}

function download(kit: Kit): void {
  saveBlob(new Blob([textOf(kit)], { type: 'text/plain;charset=utf-8' }), 'strongroom-recovery-kit.txt');
}

function KitLines({ kit }: { kit: Kit }): ReactNode {
  return (
    <dl className="divide-y rounded-xl border bg-canvas">
      {linesOf(kit).map(([label, value]) => (
        <div key={label} className="px-4 py-2.5 last:[&>dd]:font-mono last:[&>dd]:text-base last:[&>dd]:font-semibold">
          <dt className="text-xs text-muted">{label}</dt>
          <dd translate="no" className="mt-0.5 wrap-anywhere select-all">
            {value}
          </dd>
        </div>
      ))}
    </dl>
  );
}

/** The kit, the ways to keep it, and a box that must be ticked before the surrounding form goes on. */
export function RecoveryKit({ kit }: { kit: Kit }): ReactNode {
  useUnloadWarning(true);
  return (
    <>
      <KitLines kit={kit} />
      <div className="flex flex-wrap gap-2 *:flex-1">
        <Button icon={Printer} autoFocus data-autofocus onClick={() => print()}>
          Print
        </Button>
        <Button icon={Download} onClick={() => download(kit)}>
          Download
        </Button>
        <Button icon={Copy} onClick={() => attempt(copy({ label: 'Recovery kit', text: textOf(kit) }))}>
          Copy
        </Button>
      </div>
      <p className="text-muted">Anyone who has this kit can open your vault. Keep it away from your devices.</p>
      <Checkbox label="I have saved my recovery kit" required />
      {createPortal(
        <article data-print className="hidden space-y-6 p-10 print:block">
          <Wordmark />
          <h1 className="text-2xl font-semibold">Recovery kit</h1>
          <KitLines kit={kit} />
          <p>{INSTRUCTIONS}</p>
        </article>,
        document.body,
      )}
    </>
  );
}

export function RecoveryKitPage({ kit, onDone }: { kit: Kit; onDone: () => void }): ReactNode {
  return (
    <PageCard
      wide
      title="Save your recovery kit"
      lead="It is the only way back in if you forget your master password, and it is shown only now."
    >
      <AccountForm submit="Open my vault" onSubmit={async () => onDone()}>
        <RecoveryKit kit={kit} />
      </AccountForm>
    </PageCard>
  );
}
