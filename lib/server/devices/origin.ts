import { equalBytes, utf8, type Bytes } from '@/lib/crypto/bytes';
import { sealOrigin } from '@/lib/crypto/grant';
import type { Caller } from '../auth/authenticate';
import type { Transaction } from '../db/client';
import type { Account } from '../db/generated/client';
import type { Exchange } from '../http/route';
import { deriveServerBytes } from '../keys/server-secrets';

export const sealOriginOf = (
  { id, receivingKey }: Pick<Account, 'id' | 'receivingKey'>,
  { address, place }: Exchange,
): Promise<Bytes> => sealOrigin(new Uint8Array(receivingKey), id, utf8(JSON.stringify({ address, place })));

/** It covers the device, so that a dump doesn't show which devices share an address. */
export const hashOriginOf = ({
  accountId,
  deviceId,
  exchange,
}: Pick<Caller, 'accountId' | 'deviceId' | 'exchange'>): Promise<Bytes> =>
  deriveServerBytes('server-origin', accountId, deviceId, exchange.address, exchange.place ?? '');

/** Keeps a device's address up to date. */
export async function noteOrigin(
  tx: Transaction,
  actor: Pick<Caller, 'accountId' | 'deviceId' | 'exchange'>,
): Promise<void> {
  const where = { accountId_id: { accountId: actor.accountId, id: actor.deviceId } };
  const [device, originHash] = [
    await tx.device.findUniqueOrThrow({ where, select: { originHash: true } }),
    await hashOriginOf(actor),
  ];
  if (equalBytes(device.originHash, originHash)) return;
  const account = await tx.account.findUniqueOrThrow({
    where: { id: actor.accountId },
    select: { id: true, receivingKey: true },
  });
  await tx.device.update({ where, data: { originHash, origin: await sealOriginOf(account, actor.exchange) } });
}
