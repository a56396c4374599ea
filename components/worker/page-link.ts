import type { Prompt } from '@/lib/client/account/prompts';
import type { AppState, Backend } from './backend-api';

/** What the worker tells its page. */
export type PageEvent =
  | { state: AppState }
  /** For the tab's sessionStorage, which a worker can't reach. Null erases it. */
  | { ticket: string | null }
  /** The browser now holds a lasting sign-in, or the user has removed it. */
  | { remembered: boolean };

export interface WorkerApi extends Backend {
  start(ticket: string | null, tell: (event: PageEvent) => void, prompt: Prompt): Promise<void>;
  /** The tab has come to the front or the network has come or gone. */
  wake(): Promise<void>;
}
