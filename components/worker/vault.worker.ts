import { expose, proxy } from 'comlink';
import { accountCalls } from './account-calls';
import { AppSession } from './app-session';
import { browserDevice } from './browser-device';
import './error-transfer';
import { healthCalls } from './health-calls';
import type { OpenVault } from './open-vault';
import type { PageEvent, WorkerApi } from './page-link';
import { lateProfileCalls } from './profile-api';

let tellPage: (event: PageEvent) => void = () => undefined;
const device = browserDevice();
const app = new AppSession(device, (event) => tellPage(event));

const always = {
  ...accountCalls(app),
  ...healthCalls(app),
  ...lateProfileCalls(app),
  wake: async () => app.wake(),
  async start(ticket, tell, askPage) {
    tellPage = tell;
    device.prompt = (kind, request, submit) => askPage(kind, request, proxy(submit));
    await app.start(ticket);
  },
} satisfies Partial<WorkerApi>;

type Calls = Record<string, (...args: unknown[]) => Promise<unknown>>;

const loaded = new WeakMap<OpenVault, Calls>();

async function laterCallsOf(vault: OpenVault): Promise<Calls> {
  const { laterCalls } = await import('./later-calls');
  if (!loaded.has(vault)) loaded.set(vault, laterCalls(vault) as unknown as Calls);
  return loaded.get(vault) as Calls;
}

// Any other call goes to the vault that is open at that moment, and fails with `locked` if none is.
expose(
  new Proxy({} as Calls, {
    get:
      (_, name: string) =>
      async (...args: unknown[]) => {
        const calls = (Object.hasOwn(always, name) ? always : app.vault.calls) as unknown as Calls;
        return (calls[name] ?? (await laterCallsOf(app.vault))[name])?.(...args).finally(() => app.flush());
      },
  }),
);
