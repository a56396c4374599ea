import { StrongroomError, waitInWords } from '@/lib/protocol/errors';
import { db } from '../db/client';
import { deriveServerBytes } from '../keys/server-secrets';

export interface Count {
  count: number;
  /** Until the count is forgotten. */
  secondsLeft: number;
}

/** A count that all processes share. Its key is a keyed hash, so `subject` may hold an address. */
export class Counter {
  readonly #subject: string[];

  constructor(...subject: [what: string, ...whose: string[]]) {
    this.#subject = subject;
  }

  #key(): Promise<Uint8Array<ArrayBuffer>> {
    return deriveServerBytes('server-counter', ...this.#subject);
  }

  async read(): Promise<Count> {
    const [row] = await db().$queryRaw<Count[]>`
      SELECT count, ceil(extract(epoch FROM expires_at - now()))::int AS "secondsLeft"
      FROM counters WHERE key = ${await this.#key()} AND expires_at > now()`;
    return row ?? { count: 0, secondsLeft: 0 };
  }

  /** The count lasts `seconds` from its first step, or from each of its first `prolongedUpTo` steps. */
  async add(seconds: number, prolongedUpTo = 1): Promise<Count> {
    const [row] = await db().$queryRaw<[Count]>`
      INSERT INTO counters AS old VALUES (${await this.#key()}, 1, now() + make_interval(secs => ${seconds}))
      ON CONFLICT (key) DO UPDATE SET
        count = CASE WHEN old.expires_at > now() THEN least(old.count, 1000000000) + 1 ELSE 1 END,
        expires_at = CASE WHEN old.expires_at > now() AND old.count >= ${prolongedUpTo}::int
          THEN old.expires_at ELSE excluded.expires_at END
      RETURNING count, ceil(extract(epoch FROM expires_at - now()))::int AS "secondsLeft"`;
    return row;
  }

  /** False if there was no step to take back. */
  async takeBack(): Promise<boolean> {
    const changed = await db().$executeRaw`
      UPDATE counters SET count = count - 1 WHERE key = ${await this.#key()} AND count > 0 AND expires_at > now()`;
    return changed > 0;
  }

  async reset(): Promise<void> {
    await db().counter.deleteMany({ where: { key: await this.#key() } });
  }
}

/** `reason` is a sentence, which gets the time to wait added. */
export function tooMany(reason: string, seconds: number): StrongroomError {
  const wait = waitInWords(seconds);
  return new StrongroomError('too_many_requests', `${reason} Try again in ${wait}.`, { retry_after: seconds });
}
