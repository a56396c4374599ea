import { LIMITS } from '@/lib/protocol/limits';
import { DEVICE_HEADER, deviceIdOf } from '@/lib/protocol/revocation';
import { IN_A_SLOT } from '../account/names';
import { db, type Transaction } from '../db/client';
import { Prisma, type Account } from '../db/generated/client';
import type { Exchange } from '../http/route';
import { hashOriginOf, sealOriginOf } from './origin';

export const NOT_REVOKED = { revocation: { equals: Prisma.DbNull } };

/** Undefined for a request without a token that is long enough to be a secret. */
export async function claimedDeviceOf({ requestHeaders }: Exchange): Promise<string | undefined> {
  const token = requestHeaders.get(DEVICE_HEADER) ?? '';
  return /^[\w-]{32,100}$/.test(token) ? deviceIdOf(token) : undefined;
}

/** The request's device, if it has signed in to this sign-in before and was not revoked. */
export async function knownDeviceOf(
  exchange: Exchange,
  signInId: string | undefined,
  tx: Transaction = db(),
): Promise<string | undefined> {
  const id = await claimedDeviceOf(exchange);
  if (!id) return undefined;
  const where = { id, account: { signInId: signInId ?? crypto.randomUUID(), ...IN_A_SLOT } };
  const rows = await tx.device.findMany({ where, select: { revocation: true, account: { select: { role: true } } } });
  // The main account's word counts over a decoy's, either way.
  const row = rows.find(({ account }) => account.role === 'main') ?? rows[0];
  return row && row.revocation === null ? id : undefined;
}

/** Past the limit, the devices that have been silent longest are forgotten. */
async function makeRoom(tx: Transaction, accountId: string): Promise<void> {
  await tx.$executeRaw`
    DELETE FROM devices WHERE account_id = ${accountId}::uuid AND id IN (
      SELECT id FROM devices WHERE account_id = ${accountId}::uuid AND revocation IS NULL
      ORDER BY signed_out, coalesce(last_sync_at, created_at) DESC OFFSET ${LIMITS.devicesPerAccount - 1}::int)`;
}

export async function enrolDevice(
  tx: Transaction,
  account: Account,
  name: string,
  exchange: Exchange,
): Promise<{ deviceId: string; isNew: boolean }> {
  const isNew = !(await knownDeviceOf(exchange, account.signInId, tx));
  if (isNew) await makeRoom(tx, account.id);
  const key = { accountId: account.id, id: (await claimedDeviceOf(exchange)) ?? crypto.randomUUID() };
  const update = {
    name,
    origin: await sealOriginOf(account, exchange),
    originHash: await hashOriginOf({ accountId: account.id, deviceId: key.id, exchange }),
    signedOut: false,
    revocation: Prisma.DbNull,
  };
  await tx.device.upsert({ where: { accountId_id: key }, create: { ...key, ...update }, update });
  return { deviceId: key.id, isNew };
}
