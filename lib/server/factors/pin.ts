import { equalBytes, type Bytes } from '@/lib/crypto/bytes';
import type { InputOf, ResponseOf } from '@/lib/protocol/api/endpoint';
import type { factorApi } from '@/lib/protocol/api/factors';
import { StrongroomError } from '@/lib/protocol/errors';
import { LIMITS } from '@/lib/protocol/limits';
import { provePassword, withPassword } from '../account/proof';
import type { Caller } from '../auth/authenticate';
import { db } from '../db/client';
import { noteActivity } from '../devices/activity';
import { deriveServerBytes } from '../keys/server-secrets';

const CONFIRMED_MS = 60_000;

const hashOf = (accountId: string, proof: string): Promise<Bytes> => deriveServerBytes('server-pin', accountId, proof);

export async function getPin({ accountId }: Caller): Promise<ResponseOf<typeof factorApi.getPin>> {
  const { pinHash, pinTries } = await db().account.findUniqueOrThrow({
    where: { id: accountId },
    select: { pinHash: true, pinTries: true },
  });
  return { set: pinHash !== null, tries_left: pinHash === null ? 0 : LIMITS.pinTries - pinTries };
}

export async function setPin(
  caller: Caller,
  { current_auth_key, pin_proof }: InputOf<typeof factorApi.setPin>['body'],
): Promise<void> {
  const pinHash = pin_proof === null ? null : await hashOf(caller.accountId, pin_proof);
  await withPassword(caller, current_auth_key, async (tx) => {
    await tx.account.update({ where: { id: caller.accountId }, data: { pinHash, pinTries: 0 } });
    await noteActivity(tx, caller, 'pin_changed');
  });
}

/** The try is counted before the PIN is compared, so guesses made at once get no more than five. */
async function provePin(caller: Caller, proof: string): Promise<void> {
  const [row] = await db().$queryRaw<{ pin_hash: Uint8Array; pin_tries: number }[]>`
    UPDATE accounts SET pin_tries = pin_tries + 1
    WHERE id = ${caller.accountId}::uuid AND pin_hash IS NOT NULL AND pin_tries < ${LIMITS.pinTries}::int
    RETURNING pin_hash, pin_tries`;
  if (row && equalBytes(row.pin_hash, await hashOf(caller.accountId, proof))) return;
  const left = row ? LIMITS.pinTries - row.pin_tries : 0;
  if (row && left === 0) await noteActivity(db(), caller, 'pin_blocked');
  const detail =
    left > 0
      ? `The PIN is wrong. ${left} ${left === 1 ? 'try is' : 'tries are'} left.`
      : 'No tries are left for the PIN. Use your master password.';
  throw new StrongroomError('wrong_pin', detail, { tries_left: left });
}

export async function confirm(caller: Caller, given: InputOf<typeof factorApi.confirm>['body']): Promise<void> {
  await ('pin_proof' in given ? provePin(caller, given.pin_proof) : provePassword(caller, given.current_auth_key));
  await db().account.update({ where: { id: caller.accountId }, data: { pinTries: 0 } });
  await db().session.updateMany({ where: { id: caller.sessionId }, data: { confirmedAt: new Date() } });
}

export async function requireConfirmation({ sessionId }: Caller): Promise<void> {
  const confirmed = [{ account: { pinHash: null } }, { confirmedAt: { gt: new Date(Date.now() - CONFIRMED_MS) } }];
  if (!(await db().session.count({ where: { id: sessionId, OR: confirmed } })))
    throw new StrongroomError(
      'confirmation_required',
      'This needs your security PIN or master password. Send it to /api/account/confirm first.',
    );
}
