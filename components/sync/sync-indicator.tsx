import clsx from 'clsx';
import { CloudAlert, CloudCheck, CloudOff, CloudUpload, RefreshCw, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { attempt } from '@/components/ui/toasts';
import { counted } from '@/components/ui/wording';
import { useVault } from '@/components/vault/context';
import { backend } from '@/components/worker/backend';
import { stopsSync, type SyncStatus } from '@/lib/client/sync/status';

function describe({ state, waiting, problems }: SyncStatus): { text: string; icon: LucideIcon; calm?: boolean } {
  const pending = `${counted(waiting, 'change')} waiting`;
  const withPending = (text: string): string => (waiting > 0 ? `${text}, ${pending}` : text);
  if (state === 'offline') return { text: withPending('Offline'), icon: CloudOff };
  if (state === 'syncing') return { text: waiting > 0 ? 'Saving…' : 'Syncing…', icon: RefreshCw, calm: true };
  if (state !== 'saved') return { text: withPending('Not syncing'), icon: CloudAlert };
  if (waiting > 0) return { text: pending, icon: CloudUpload, calm: true };
  if (problems.some(stopsSync)) return { text: 'Needs attention', icon: CloudAlert };
  return { text: 'Saved', icon: CloudCheck, calm: true };
}

/** `onlyTrouble` draws nothing while all is well. */
export function SyncIndicator({ onlyTrouble }: { onlyTrouble?: boolean }): ReactNode {
  const { text, icon: Icon, calm } = describe(useVault().sync);
  if (onlyTrouble && calm) return null;
  return (
    <button
      type="button"
      title="Sync now"
      onClick={() => attempt(backend.syncNow())}
      className={clsx(
        'flex h-8 w-full items-center gap-3 rounded-lg px-2.5 text-xs hover:bg-hover',
        calm ? 'text-muted' : 'text-warning',
      )}
    >
      <Icon />
      <span aria-live={calm ? 'off' : 'polite'} className="truncate">
        {text}
      </span>
    </button>
  );
}
