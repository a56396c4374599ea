import { base32crockford } from '@scure/base';
import { randomBytes, type Bytes } from '@/lib/crypto/bytes';
import type { Transaction } from '../db/client';
import type { Account } from '../db/generated/client';
import { deriveServerBytes } from '../keys/server-secrets';

const CODES = 10;

/** Case, spaces, dashes and letters that look like digits don't count. */
export function hashBackupCode(signInId: string, typed: string): Promise<Bytes> {
  const code = typed.toUpperCase().replace(/[\s-]/g, '').replace(/O/g, '0').replace(/[IL]/g, '1');
  return deriveServerBytes('server-backup-code', signInId, code);
}

/** Ten codes of 60 bits, in place of any others. */
export async function issueBackupCodes(tx: Transaction, { id: accountId, signInId }: Account): Promise<string[]> {
  const codes = Array.from({ length: CODES }, () =>
    base32crockford.encode(randomBytes(10)).replace(/^(.{4})(.{4})(.{4}).*/, '$1-$2-$3'),
  );
  const secrets = await Promise.all(codes.map((code) => hashBackupCode(signInId, code)));
  await tx.factor.deleteMany({ where: { accountId, kind: 'backup_code' } });
  await tx.factor.createMany({
    data: secrets.map((secret) => ({ accountId, id: crypto.randomUUID(), kind: 'backup_code', secret })),
  });
  return codes;
}
