import { Store } from '@/components/ui/store';
import type { ReleaseMessage } from './service-worker';

/** `outdated`: the cached app is of another release than this page. */
export const release = new Store({ outdated: false });

const ignore = (): void => undefined;
const supported = (): boolean => process.env.NODE_ENV === 'production' && 'serviceWorker' in navigator;

function hear({ data }: MessageEvent<ReleaseMessage>): void {
  release.set({ outdated: data.release !== process.env.NEXT_PUBLIC_RELEASE });
}

/** Gives a function that stops listening. */
export function watchReleases(): () => void {
  if (!supported()) return ignore;
  navigator.serviceWorker.addEventListener('message', hear);
  return () => navigator.serviceWorker.removeEventListener('message', hear);
}

/** Caches the app, or looks for a newer release. A failure changes nothing, and the next call tries again. */
export function keepAppOffline(): void {
  if (!supported()) return;
  navigator.serviceWorker
    .register('/service-worker.js')
    .then((registration) => {
      // After a sign-out the browser revives the same worker, whose cache is gone, and doesn't install it again.
      registration.active?.postMessage('refill');
      return registration.active && registration.update();
    })
    .catch(ignore);
}

/** Asks the browser not to evict the local store when the disk runs low. Some ask the user. */
export function askToKeepStorage(): void {
  navigator.storage?.persist?.().catch(ignore);
}

export async function removeOfflineApp(): Promise<void> {
  if (!supported()) return;
  await (await navigator.serviceWorker.getRegistration())?.unregister();
  await Promise.all((await caches.keys()).map((name) => caches.delete(name)));
}
