import { fromBase64 } from '@/lib/crypto/encoding';
import type { accountApi } from '@/lib/protocol/api/account';
import type { SignedIn } from '@/lib/protocol/api/auth';
import type { InputOf } from '@/lib/protocol/api/endpoint';
import { StrongroomError } from '@/lib/protocol/errors';
import { memberOf } from '@/lib/protocol/membership';
import { invalid } from '@/lib/protocol/statement';
import { admit } from '../auth/admit';
import type { Caller } from '../auth/authenticate';
import { recoveryColumns } from '../auth/recovery-kit';
import { refuseCrossSite } from '../auth/refresh-cookie';
import { limitPasswordChanges, replaceSlot, slotOf } from '../auth/slots';
import { storeRevocations } from '../devices/devices';
import { removeDecoy } from '../duress/remove-decoy';
import { appendEntry } from '../sync/log';
import { lockVault } from '../vaults/access';
import { identityColumns } from './create-account';
import { endAllElse } from './credentials';
import { holdProven, provePassword } from './proof';

/** It names no cause, since one of them is travel mode. */
const notNow = (): StrongroomError =>
  new StrongroomError('forbidden', "The keys can't be replaced now. Nothing has changed. Sync, and try again later.");

/** One transaction, so that an interruption leaves either all of the old keys or all of the new. */
export async function replaceKeys(
  caller: Caller,
  request: InputOf<typeof accountApi.replaceKeys>['body'],
): Promise<SignedIn> {
  const { accountId, exchange } = caller;
  if (request.device.cookie) refuseCrossSite(exchange);
  const proven = await provePassword(caller, request.current_auth_key);
  await limitPasswordChanges(accountId, 'password');
  const slot = await slotOf(proven.signIn, accountId, request);
  const data = {
    ...(await identityColumns(request)),
    ...(await recoveryColumns(request.recovery)),
    sealedEarlier: fromBase64(request.sealed_earlier_keys),
    pinHash: null,
    pinTries: 0,
  };
  return admit(slot, request.device, exchange, 'keys_replaced', async (tx) => {
    await holdProven(tx, caller, proven);
    await storeRevocations(tx, proven, request.revocations);
    // Updating the row first keeps a vault from being made under the old key meanwhile.
    if ((await tx.account.update({ where: { id: accountId }, data })).travelling) throw notNow();
    const where = { kind: { not: 'app' as const }, deletedAt: null, members: { some: { accountId } } };
    const vaults = await tx.vault.findMany({ where, select: { id: true }, orderBy: { id: 'asc' } });
    const given = new Map(request.vaults.map((vault) => [vault.id, vault]));
    for (const { id } of vaults) {
      const change = given.get(id);
      if (!change) throw notNow();
      await appendEntry(tx, await lockVault(tx, id), accountId, { entry: change.new_member, grants: [] }, 'set-member');
      const state = await appendEntry(
        tx,
        await lockVault(tx, id),
        accountId,
        { entry: change.rotation, grants: change.grants },
        'rotate',
      );
      const member = memberOf(state, accountId);
      if (member?.signing_key !== request.signing_key || member.receiving_key !== request.receiving_key)
        throw invalid("A vault's log does not name the new keys.");
    }
    // The thief may have planted it.
    await removeDecoy(tx, proven);
    await replaceSlot(tx, proven, slot);
    await tx.factor.updateMany({ where: { accountId }, data: { wrappedKey: null } });
    await endAllElse(tx, { accountId });
  });
}
