import { hasCode } from '@/lib/protocol/errors';

const TRIES = 5;

/** For a chunk, which is safe to repeat. A reader has spent a view on the file, so a hiccup must not cost it. */
export async function retrying<T>(exchange: () => Promise<T>): Promise<T> {
  for (let tried = 1; ; tried++) {
    try {
      return await exchange();
    } catch (error) {
      if (tried === TRIES || !hasCode(error, 'offline', 'internal')) throw error;
      await new Promise((resolve) => setTimeout(resolve, 500 * tried));
    }
  }
}
