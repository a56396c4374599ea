import { useEffect } from 'react';
import type { OpenVault } from '@/components/vault/context';
import { askToKeepStorage, keepAppOffline } from './offline-app';

/** Leaves the network and the processor to the list first. */
const AFTER_PAINT_MS = 1000;

/** Looks for a release when the tab comes to the front, and when the server is back, as it is after an upgrade. */
export function useOfflineApp({ shared, sync }: OpenVault): void {
  const wanted = !shared && !sync.firstSync;
  const reachable = sync.state !== 'offline';
  const evicted = sync.problems.some(({ kind }) => kind === 'evicted');

  useEffect(() => {
    if (!wanted) return;
    const timer = setTimeout(askToKeepStorage, AFTER_PAINT_MS);
    return () => clearTimeout(timer);
  }, [wanted]);

  useEffect(() => {
    if (!wanted || !reachable) return;
    const timer = setTimeout(keepAppOffline, AFTER_PAINT_MS);
    const onShown = (): void => void (document.visibilityState === 'visible' && keepAppOffline());
    document.addEventListener('visibilitychange', onShown);
    return () => {
      clearTimeout(timer);
      document.removeEventListener('visibilitychange', onShown);
    };
  }, [wanted, reachable, evicted]);
}
