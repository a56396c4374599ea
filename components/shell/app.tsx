'use client';

import { setNonce } from 'get-nonce';
import { useEffect, useSyncExternalStore, type ReactNode } from 'react';
import { Toasts } from '@/components/ui/toasts';
import { InsecurePage } from './insecure-page';
import { Screens } from './screens';
import { Splash } from './splash';

const never = () => () => undefined;
const hasWebCrypto = (): boolean => isSecureContext && 'subtle' in crypto;

/** Renders nothing but the splash on the server, so no form exists before its script does. */
export function App(): ReactNode {
  const secure = useSyncExternalStore(never, hasWebCrypto, () => null);
  // Dialogs add a style element to stop the page scrolling, and the content security policy wants the nonce on it.
  useEffect(() => setNonce(document.querySelector<HTMLElement>('script[nonce]')?.nonce ?? ''), []);

  if (secure === null) return <Splash />;
  if (!secure) return <InsecurePage />;
  return (
    <>
      <Screens />
      <Toasts />
    </>
  );
}
