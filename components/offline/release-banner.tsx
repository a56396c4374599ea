import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { Notice } from '@/components/ui/notice';
import { useStore } from '@/components/ui/store';
import { attempt } from '@/components/ui/toasts';
import { useVault } from '@/components/vault/context';
import { backend } from '@/components/worker/backend';
import { release } from './offline-app';

export function ReleaseBanner(): ReactNode {
  const outdated = useStore(release, 'outdated');
  // On a shared computer a reload would end the sign-in.
  if (useVault().shared || !outdated) return null;
  const reload = (): void => attempt(backend.flushDrafts().then(() => location.reload()));
  return (
    <Notice banner tone="info" action={<Button onClick={reload}>Reload</Button>}>
      A new version of Strongroom is ready. Reload when it suits you; your changes are kept.
    </Notice>
  );
}
