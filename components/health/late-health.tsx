import { useEffect, useState, type ReactNode } from 'react';
import { attempt } from '@/components/ui/toasts';
import { useView } from '@/components/vault/context';
import type * as Screen from './health-screen';

/** The only part of health that is in the first load. */
export function LateHealth(): ReactNode {
  const view = useView();
  const [screen, setScreen] = useState<typeof Screen>();
  useEffect(() => {
    attempt(
      import('./health-screen').then(setScreen, () => {
        view.browse({ kind: 'all' });
        throw new Error('That part of Strongroom couldn’t be loaded. Check your connection, and reload the page.');
      }),
    );
  }, [view]);
  return screen && <screen.HealthScreen />;
}
