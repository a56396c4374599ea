import { fromBase64 } from '@/lib/crypto/encoding';
import type { Tokens } from '@/lib/protocol/api/auth';
import type { duressApi } from '@/lib/protocol/api/duress';
import type { InputOf } from '@/lib/protocol/api/endpoint';
import { StrongroomError } from '@/lib/protocol/errors';
import { createAccount } from '../account/create-account';
import { provePassword, whileProven, withPassword } from '../account/proof';
import { removeAccounts } from '../account/remove-accounts';
import { ownerOf, shareSettings, type Owner } from '../account/shared-settings';
import type { Caller } from '../auth/authenticate';
import { deliverTokens, endSessions, startSession } from '../auth/sessions';
import { editSlots, slotOf } from '../auth/slots';
import type { Transaction } from '../db/client';
import { noteActivity } from '../devices/activity';
import { enrolDevice } from '../devices/known-device';
import { sealJsonAtRest } from '../keys/server-secrets';
import { requireVerified } from '../mail/require-verified';
import { removeDecoy } from './remove-decoy';

// None of this is noted in the activity log, which would show that a duress password is set.

const DRAFT_SECONDS = 3600;

export async function draftDecoy(
  caller: Caller,
  { current_auth_key, decoy }: InputOf<typeof duressApi.draftDecoy>['body'],
): Promise<Tokens> {
  const grant = await withPassword(caller, current_auth_key, async (tx, { signInId, email, createdAt }) => {
    await removeAccounts(tx, { signInId, role: 'draft' });
    await createAccount(tx, decoy, { signInId, role: 'draft', email, createdAt });
    const { deviceId } = await enrolDevice(tx, await ownerOf(decoy.account_id, tx), 'Draft', caller.exchange);
    return startSession(tx, decoy.account_id, deviceId, DRAFT_SECONDS);
  });
  return { ...(await deliverTokens(grant, caller.exchange, false)), refresh_token: null };
}

/** An account that has been used has a log that begins with its creation. */
async function makeLivedIn(tx: Transaction, accountId: string, { createdAt }: Owner, caller: Caller): Promise<void> {
  await endSessions(tx, { accountId });
  await tx.device.deleteMany({ where: { accountId } });
  const device = await tx.device.findUnique({
    where: { accountId_id: { accountId: caller.accountId, id: caller.deviceId } },
  });
  await noteActivity(
    tx,
    { accountId, deviceName: device?.name, exchange: caller.exchange },
    'account_created',
    createdAt,
  );
  await tx.vault.updateMany({ where: { creatorId: accountId }, data: { createdAt } });
}

/** From inside a decoy it takes every step and keeps nothing, since both slots are in use. */
export async function setDuress(caller: Caller, request: InputOf<typeof duressApi.setDuress>['body']): Promise<void> {
  const owner = await provePassword(caller, request.current_auth_key);
  const { id, signInId, role } = owner;
  const accountId = request.account_id;
  if (request.auth_key === request.current_auth_key)
    throw new StrongroomError('invalid_request', 'The duress password must differ from the master password.');
  if (request.sos) requireVerified(owner);
  const slot = await slotOf(owner.signIn, accountId, request);
  const kit = {
    accountId,
    spare: fromBase64(request.spare),
    sos: request.sos && (await sealJsonAtRest('server-sos', accountId, request.sos)),
  };
  await whileProven(caller, owner, async (tx) => {
    const draft = { id: accountId, signInId, role: 'draft' as const };
    if (!(await tx.account.count({ where: draft })))
      throw new StrongroomError('not_found', 'Setting up took too long. Start again.');
    await removeDecoy(tx, owner);
    await tx.factor.updateMany({ where: { accountId: id }, data: { wrappedKey: null } });
    await tx.decoyKit.create({ data: kit, select: { accountId: true } });
    if (role !== 'main') return removeAccounts(tx, draft);
    await makeLivedIn(tx, accountId, owner, caller);
    await tx.account.update({ where: { id: accountId }, data: { role: 'decoy' } });
    await editSlots(tx, signInId, (each) => (each.accountId === id ? each : slot));
    await shareSettings(tx, id);
  });
}

export const clearDuress = (caller: Caller, authKey: string): Promise<void> =>
  withPassword(caller, authKey, removeDecoy);
