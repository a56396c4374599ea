import { expose } from 'comlink';
import { accountCalls } from './account-calls';
import { AppSession } from './app-session';
import { browserDevice } from './browser-device';
import './error-transfer';
import { healthCalls } from './health-calls';
import type { PageEvent, WorkerApi } from './page-link';

let tellPage: (event: PageEvent) => void = () => undefined;
const app = new AppSession(browserDevice(), (event) => tellPage(event));

const always = {
  ...accountCalls(app),
  ...healthCalls(app),
  wake: async () => app.wake(),
  async start(ticket, tell) {
    tellPage = tell;
    await app.start(ticket);
  },
} satisfies Partial<WorkerApi>;

type Calls = Record<string, (...args: unknown[]) => Promise<unknown>>;

// Any other call goes to the vault that is open at that moment, and fails with `locked` if none is.
expose(
  new Proxy({} as Calls, {
    get:
      (_, name: string) =>
      async (...args: unknown[]) => {
        const calls = (Object.hasOwn(always, name) ? always : app.vault.calls) as unknown as Calls;
        return calls[name]?.(...args).finally(() => app.flush());
      },
  }),
);
