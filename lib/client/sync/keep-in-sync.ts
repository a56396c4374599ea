import type { Session } from '../account/session';

const FIRST_RETRY_MS = 1000;
const LAST_RETRY_MS = 30_000;

/** Sends each edit as it is made, and retries after a failure, until the session closes. */
export function keepInSync({ sync, documents, connection }: Session): void {
  let delay = FIRST_RETRY_MS;
  let retry: ReturnType<typeof setTimeout> | undefined;
  const retryIfFailed = (): void => {
    const { state } = sync.status();
    if (state === 'saved') delay = FIRST_RETRY_MS;
    if ((state !== 'offline' && state !== 'failed') || retry !== undefined || connection.signal.aborted) return;
    retry = setTimeout(async () => {
      await sync.run();
      retry = undefined;
      retryIfFailed();
    }, delay);
    delay = Math.min(delay * 2, LAST_RETRY_MS);
  };
  sync.listen(retryIfFailed);
  connection.signal.addEventListener('abort', () => clearTimeout(retry));
  documents.listen({ edited: () => void sync.run({ pull: false }) });
}
