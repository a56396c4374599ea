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
    .then(async (registration) => {
      if (registration.active) await registration.update();
      // The newest worker says its release, in case this tab was not listening yet. After a sign-out the browser
      // revives the same worker without installing it again, so that is also when it fills its cache.
      if (!registration.installing) (registration.waiting ?? registration.active)?.postMessage('check');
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
