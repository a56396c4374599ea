import type { AppState, Backend } from './backend-api';

/** What the worker tells its page. */
export type PageEvent =
  | { state: AppState }
  /** For the tab's sessionStorage, which a worker can't reach. Null erases it. */
  | { ticket: string | null };

export interface WorkerApi extends Backend {
  start(ticket: string | null, tell: (event: PageEvent) => void): Promise<void>;
  /** The tab has come to the front or back online. */
  wake(): Promise<void>;
}
