import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { Notice } from '@/components/ui/notice';
import { attempt } from '@/components/ui/toasts';
import { useVault, useView } from '@/components/vault/context';
import { backend } from '@/components/worker/backend';

export function SyncBanners(): ReactNode {
  const view = useView();
  const { sync, overview } = useVault();
  return (
    <div className="max-h-[40dvh] shrink-0 overflow-y-auto">
      {sync.state === 'signed-out' && (
        <Notice
          banner
          tone="warning"
          action={<Button onClick={() => view.ask({ kind: 'sign-in-again' })}>Sign in again</Button>}
        >
          This device was signed out of the server. Your items are still here, and changes wait until you sign in.
        </Notice>
      )}
      {sync.state === 'failed' && (
        <Notice banner tone="warning" action={<Button onClick={() => attempt(backend.syncNow())}>Try again</Button>}>
          {sync.error ?? 'Syncing failed.'}
        </Notice>
      )}
      {sync.problems.map(({ vaultId, kind, message }) => (
        <Notice key={vaultId + kind} banner tone={kind === 'unreadable' ? 'warning' : 'danger'}>
          <strong className="font-semibold">
            {overview.vaults.find((vault) => vault.id === vaultId)?.name ?? 'Your account'}:
          </strong>{' '}
          {message}
        </Notice>
      ))}
    </div>
  );
}
