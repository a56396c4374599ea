import { useEffect, useState, type ReactNode } from 'react';
import { attempt } from '@/components/ui/toasts';
import { useView, useViewState } from './context';
import type * as Dialogs from './dialogs';

/** For the screens before the vault, where there is time to spare. */
export const preloadDialogs = (): void => void import('./dialogs').catch(() => undefined);

/** Loads the dialogs apart from the page: off the path to its first paint, yet there before the network goes. */
export function DialogHost(): ReactNode {
  const view = useView();
  const request = useViewState('dialog');
  const [dialogs, setDialogs] = useState<typeof Dialogs>();

  useEffect(() => {
    if (dialogs) return;
    attempt(
      import('./dialogs').then(setDialogs, () => {
        if (!request) return;
        view.set({ dialog: null });
        throw new Error('That part of Strongroom couldn’t be loaded. Check your connection, and reload the page.');
      }),
    );
  }, [dialogs, request, view]);

  if (!dialogs || !request) return null;
  const close = (): void => {
    if (view.state.dialog === request) view.set({ dialog: null });
  };
  return <dialogs.RequestedDialog key={request.kind} request={request} onClose={close} />;
}
