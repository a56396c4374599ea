import { toBase64 } from '@/lib/crypto/encoding';
import { ACTIVITY, type ActivityKind } from '@/lib/protocol/activity';
import type { deviceApi } from '@/lib/protocol/api/devices';
import type { InputOf, ResponseOf } from '@/lib/protocol/api/endpoint';
import type { Caller } from '../auth/authenticate';
import { db, type Transaction } from '../db/client';
import type { Account } from '../db/generated/client';
import { afterwards } from '../http/afterwards';
import type { Exchange } from '../http/route';
import { queueMailWithin } from '../mail/queue';
import { sealOriginOf } from './origin';

/** A `Caller`, or a device that is not signed in and so has only the name that it gave. */
export interface Actor {
  accountId: string;
  deviceId?: string;
  deviceName?: string;
  exchange: Exchange;
}

export async function noteActivity(
  tx: Transaction,
  { accountId, deviceId, exchange, ...actor }: Actor,
  kind: ActivityKind,
  createdAt?: Date,
): Promise<{ email: string; deviceName: string | null }> {
  const account = await tx.account.findUniqueOrThrow({
    where: { id: accountId },
    select: { id: true, email: true, receivingKey: true },
  });
  const device = deviceId
    ? await tx.device.findUnique({ where: { accountId_id: { accountId, id: deviceId } }, select: { name: true } })
    : null;
  const deviceName = device?.name ?? actor.deviceName ?? null;
  await tx.activity.create({
    data: { accountId, kind, createdAt, deviceName, origin: await sealOriginOf(account, exchange) },
    select: { id: true },
  });
  return { email: account.email, deviceName };
}

/** It names no address, since mail is kept in the clear by others. */
export async function mailNotice(
  { email }: Pick<Account, 'email'>,
  kind: ActivityKind | 'new_device',
  deviceName: string | null,
): Promise<void> {
  const what = kind === 'new_device' ? 'A new device signed in' : ACTIVITY[kind];
  const paragraphs = [
    `${what}, on ${new Date().toUTCString()}.${deviceName === null ? '' : ` The device calls itself "${deviceName}".`}`,
    'If that was you, there is nothing to do. If not, open Settings in Strongroom: Activity shows where it came from, Devices revokes it, and Security replaces your password and keys.',
  ];
  await queueMailWithin({ to: email, subject: `Strongroom: ${what}`, paragraphs }, { kind, most: 10, seconds: 3600 });
}

/** Notes a change to how the account is opened, and mails its owner. Make it the last step of the transaction. */
export async function announceChange(tx: Transaction, actor: Actor, kind: ActivityKind): Promise<void> {
  const noted = await noteActivity(tx, actor, kind);
  afterwards('Mail about a change', () => mailNotice(noted, kind, noted.deviceName));
}

export async function listActivity(
  { accountId }: Caller,
  { limit = 50, cursor }: InputOf<typeof deviceApi.listActivity>['query'],
): Promise<ResponseOf<typeof deviceApi.listActivity>> {
  const rows = await db().activity.findMany({
    where: { accountId },
    orderBy: [{ createdAt: 'desc' }, { id: 'desc' }],
    ...(cursor && { cursor: { id: cursor, accountId }, skip: 1 }),
    take: limit + 1,
  });
  const data = rows.slice(0, limit).map(({ id, kind, deviceName, origin, createdAt }) => ({
    id,
    kind,
    device_name: deviceName,
    sealed_origin: origin && toBase64(origin),
    created_at: createdAt.toISOString(),
  }));
  return { data, next_cursor: rows.length > limit ? (data.at(-1)?.id ?? null) : null };
}
