import type { ReactNode } from 'react';
import { Mark } from '@/components/ui/mark';

export function Splash(): ReactNode {
  return (
    <main className="flex min-h-dvh flex-col items-center justify-center gap-4 p-6 text-center">
      <Mark className="size-12 animate-pulse" />
      <h1 className="sr-only">Opening Strongroom</h1>
      <noscript>Strongroom encrypts in your browser, so it needs JavaScript. Turn it on and reload.</noscript>
    </main>
  );
}
