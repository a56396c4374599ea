import { proxy, wrap, type Remote } from 'comlink';
import { markDevice } from '@/components/offline/device-marker';
import { removeOfflineApp } from '@/components/offline/offline-app';
import { askUser } from '@/components/prompts/ask-user';
import type { AppState, Backend } from './backend-api';
import './error-transfer';
import type { PageEvent, WorkerApi } from './page-link';

const TICKET = 'strongroom.ticket';
export const STARTING: AppState = { screen: 'starting' };

let state: AppState = STARTING;
let remote: Remote<WorkerApi> | undefined;
const listeners = new Set<() => void>();

/** A browser that blocks storage throws on any access; reloads then ask for the password. */
function withTabStorage<T>(access: (storage: Storage) => T): T | null {
  try {
    return access(sessionStorage);
  } catch {
    return null;
  }
}

function hear(event: PageEvent): void {
  if ('ticket' in event) {
    const { ticket } = event;
    withTabStorage((storage) => (ticket === null ? storage.removeItem(TICKET) : storage.setItem(TICKET, ticket)));
    return;
  }
  if ('remembered' in event) {
    markDevice(event.remembered);
    if (!event.remembered) removeOfflineApp().catch(() => undefined);
    return;
  }
  state = event.state;
  for (const listener of listeners) listener();
}

function connect(): Remote<WorkerApi> {
  if (remote) return remote;
  const worker = new Worker(new URL('./vault.worker.ts', import.meta.url), { type: 'module' });
  worker.addEventListener('error', () => {
    if (state === STARTING)
      hear({ state: { screen: 'broken', message: 'Part of the app did not load. Reload the page.' } });
  });
  const api = (remote = wrap<WorkerApi>(worker));
  void api.start(
    withTabStorage((storage) => storage.getItem(TICKET)),
    proxy(hear),
    proxy(askUser),
  );
  const wake = (): void => void (document.visibilityState === 'visible' && api.wake());
  document.addEventListener('visibilitychange', wake);
  window.addEventListener('online', wake);
  window.addEventListener('offline', wake);
  return api;
}

export const currentState = (): AppState => state;

export function subscribe(listener: () => void): () => void {
  connect();
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** The worker, as plain asynchronous calls. */
export const backend = new Proxy({} as Backend, {
  get:
    (_, name: keyof Backend) =>
    (...args: unknown[]) =>
      (connect()[name] as (...args: unknown[]) => unknown)(
        ...args.map((arg) => (typeof arg === 'function' ? proxy(arg) : arg)),
      ),
});
