import type { accountApi } from '@/lib/protocol/api/account';
import type { InputOf } from '@/lib/protocol/api/endpoint';
import type { Caller } from '../auth/authenticate';
import { recoveryColumns } from '../auth/recovery-kit';
import { endSessions } from '../auth/sessions';
import { editSlots, limitPasswordChanges, replaceSlot, slotOf } from '../auth/slots';
import type { Transaction } from '../db/client';
import { announceChange } from '../devices/activity';
import { removeDecoy } from '../duress/remove-decoy';
import { provePassword, whileProven, withBothFactors } from './proof';

type Body<Name extends keyof typeof accountApi> =
  InputOf<(typeof accountApi)[Name]> extends { body: infer B } ? B : never;

/** Whatever was begun with the old password ends with it: other sign-ins, mailed links and half-added factors. */
export async function endAllElse(
  tx: Transaction,
  { accountId, sessionId }: Pick<Caller, 'accountId'> & { sessionId?: string },
): Promise<void> {
  await endSessions(tx, { accountId, id: { not: sessionId } });
  await tx.oneTimeToken.deleteMany({ where: { accountId } });
}

export async function changePassword(caller: Caller, request: Body<'changePassword'>): Promise<void> {
  const proven = await provePassword(caller, request.current_auth_key);
  await limitPasswordChanges(proven.id, 'password');
  const slot = await slotOf(proven.signIn, proven.id, request);
  await whileProven(caller, proven, async (tx) => {
    await replaceSlot(tx, proven, slot);
    await endAllElse(tx, caller);
    await announceChange(tx, caller, 'password_changed');
  });
}

export async function replaceRecoveryKit(caller: Caller, request: Body<'replaceRecoveryKit'>): Promise<void> {
  const data = await recoveryColumns(request.recovery);
  await withBothFactors(caller, request, async (tx) => {
    await tx.account.update({ where: { id: caller.accountId }, data });
    await announceChange(tx, caller, 'recovery_kit_replaced');
  });
}

/** One derivation serves both slots, so a decoy can't change its cost, and is only shown what it asked for. */
export async function changeCost(caller: Caller, { cost, other, ...request }: Body<'changeCost'>): Promise<void> {
  const proven = await provePassword(caller, request.current_auth_key);
  const { id, signInId, signIn, role } = proven;
  const [own, others] = [await slotOf(signIn, id, request), other && (await slotOf(signIn, '', other))];
  await whileProven(caller, proven, async (tx) => {
    if (role === 'main') {
      await tx.signIn.update({
        where: { id: signInId },
        data: { kdfMemoryKib: cost.memory_kib, kdfPasses: cost.passes },
      });
      await editSlots(tx, signInId, (slot) =>
        slot.accountId === id ? own : { ...(others ?? slot), accountId: slot.accountId },
      );
      await tx.account.updateMany({ where: { signInId }, data: { shownKdf: [] } });
      await endSessions(tx, { account: { signInId, role: 'decoy' } });
    } else await tx.account.update({ where: { id }, data: { shownKdf: [cost.memory_kib, cost.passes] } });
    if (!others) await removeDecoy(tx, proven);
    await endAllElse(tx, caller);
    await announceChange(tx, caller, 'cost_changed');
  });
}
