import { log } from '../log';

/** Does work that must neither delay nor fail the answer, because the answer's timing or status would give it away. */
export function afterwards(what: string, work: () => Promise<unknown>): void {
  setTimeout(() => work().catch((err: unknown) => log.error({ err }, `${what} failed`)), 20);
}
