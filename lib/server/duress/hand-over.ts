import { lockSignIn, ownerOf } from '../account/shared-settings';
import { signDeviceIn } from '../auth/admit';
import type { Grant } from '../auth/sessions';
import { db, type Transaction } from '../db/client';
import { noteActivity } from '../devices/activity';
import { claimedDeviceOf } from '../devices/known-device';
import { afterwards } from '../http/afterwards';
import type { Exchange } from '../http/route';
import { sendSos } from './sos';

/**
 * The request's device, if it is signed in to the main account whose decoy `accountId` is. Unlocking such a device never
 * asks for a second factor, so the duress password must not either. It doesn't work the other way round.
 */
export async function sessionToHandOver(
  accountId: string,
  exchange: Exchange,
  tx: Transaction = db(),
): Promise<{ name: string; createdAt: Date } | null> {
  const id = await claimedDeviceOf(exchange);
  if (!id) return null;
  const signIn = { accounts: { some: { id: accountId, role: 'decoy' as const, deletedAt: null } } };
  const where = {
    id,
    account: { role: 'main' as const, signIn },
    sessions: { some: { expiresAt: { gt: new Date() } } },
  };
  return tx.device.findFirst({ where, select: { name: true, createdAt: true } });
}

/** Trades that sign-in for one of the decoy. Only the duress password reveals the decoy's id, so the id is its proof. */
export async function handOver(accountId: string, exchange: Exchange): Promise<Grant | null> {
  if (!(await sessionToHandOver(accountId, exchange))) return null;
  const decoy = await ownerOf(accountId);
  const grant = await db().$transaction(async (tx) => {
    await lockSignIn(tx, decoy.signInId);
    const device = await sessionToHandOver(accountId, exchange, tx);
    if (!device) return null;
    const started = await signDeviceIn(tx, decoy, device.name, exchange);
    // On the screen this was an unlock, so the decoy shows the device as having been there all along.
    const { createdAt } = device;
    await tx.device.updateMany({ where: { accountId, id: started.deviceId }, data: { createdAt } });
    await tx.session.update({ where: { id: started.sessionId }, data: { createdAt } });
    await noteActivity(tx, { ...started, exchange }, 'signed_in', createdAt);
    return started;
  });
  if (grant) afterwards('Mail about a sign-in', () => sendSos(decoy));
  return grant;
}
