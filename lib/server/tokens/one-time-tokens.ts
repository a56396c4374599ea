import { base64urlnopad } from '@scure/base';
import { randomBytes, utf8, type Bytes } from '@/lib/crypto/bytes';
import { sha256 } from '@/lib/crypto/hash';
import { db, type Transaction } from '../db/client';
import { openJsonAtRest, sealJsonAtRest } from '../keys/server-secrets';

interface Held<Data> {
  accountId: string | null;
  data: Data;
}

const hashOf = (token: string): Promise<Bytes> => sha256(utf8(token));

/** Tokens of one purpose, which are stored hashed, expire, and work once. `Data` is sealed beside each. */
export class OneTimeTokens<Data = null> {
  constructor(
    private readonly purpose: string,
    private readonly seconds: number,
  ) {}

  async issue(tx: Transaction, accountId: string | null, data: Data): Promise<string> {
    const token = base64urlnopad.encode(randomBytes(32));
    await tx.oneTimeToken.create({
      data: {
        hash: await hashOf(token),
        purpose: this.purpose,
        accountId,
        data: await sealJsonAtRest('server-token-data', this.purpose, data),
        expiresAt: new Date(Date.now() + this.seconds * 1000),
      },
    });
    return token;
  }

  /** Doesn't use it up. Null if it is unknown, used or expired. */
  async read(token: string): Promise<Held<Data> | null> {
    const row = await db().oneTimeToken.findFirst({ where: await this.#live(token) });
    return (
      row && { accountId: row.accountId, data: await openJsonAtRest<Data>('server-token-data', this.purpose, row.data) }
    );
  }

  /** True for exactly one of the requests that race for it. */
  async spend(tx: Transaction, token: string): Promise<boolean> {
    return (await tx.oneTimeToken.deleteMany({ where: await this.#live(token) })).count === 1;
  }

  async voidAll(tx: Transaction, accountId: string): Promise<void> {
    await tx.oneTimeToken.deleteMany({ where: { accountId, purpose: this.purpose } });
  }

  async #live(token: string): Promise<{ hash: Bytes; purpose: string; expiresAt: { gt: Date } }> {
    return { hash: await hashOf(token), purpose: this.purpose, expiresAt: { gt: new Date() } };
  }
}
