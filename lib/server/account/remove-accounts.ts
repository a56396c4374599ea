import { endSessions } from '../auth/sessions';
import type { Transaction } from '../db/client';
import type { Prisma } from '../db/generated/client';

/** For good, with all that they store. Their activity stays, with nothing that says whose it was. */
export async function removeAccounts(tx: Transaction, where: Prisma.AccountWhereInput): Promise<void> {
  const accountId = { in: (await tx.account.findMany({ where, select: { id: true } })).map(({ id }) => id) };
  await endSessions(tx, { accountId });
  await tx.activity.updateMany({ where: { accountId }, data: { accountId: null, deviceName: null, origin: null } });
  await tx.account.deleteMany({ where: { id: accountId } });
}
