import type { accountApi } from '@/lib/protocol/api/account';
import type { InputOf } from '@/lib/protocol/api/endpoint';
import { StrongroomError } from '@/lib/protocol/errors';
import { hashAuthKey } from '../auth/auth-hash';
import type { Caller } from '../auth/authenticate';
import { recoveryColumns } from '../auth/recovery';
import { endSessions } from '../auth/sessions';
import { holdUnchanged, matchSlot, replaceSlot, type Credentials } from '../auth/slots';
import { db, type Transaction } from '../db/client';
import { signInOf } from './profile';

const wrongPassword = (): StrongroomError => new StrongroomError('wrong_password', 'The master password is wrong.');

async function provePassword(caller: Caller, authKey: string): Promise<Credentials> {
  const signIn = await signInOf(caller);
  if ((await matchSlot(signIn, authKey))?.accountId !== caller.accountId) throw wrongPassword();
  return signIn;
}

function whileProven(proven: Credentials, change: (tx: Transaction) => Promise<unknown>): Promise<void> {
  return db().$transaction(async (tx) => {
    if (!(await holdUnchanged(tx, proven))) throw wrongPassword();
    await change(tx);
  });
}

export async function changePassword(
  caller: Caller,
  request: InputOf<typeof accountApi.changePassword>['body'],
): Promise<void> {
  const { accountId, sessionId } = caller;
  const proven = await provePassword(caller, request.current_auth_key);
  const authHash = await hashAuthKey(request.auth_key, proven.authSalt);
  await whileProven(proven, async (tx) => {
    await replaceSlot(tx, proven, { authHash, accountId, wrappedAccountKey: request.wrapped_account_key });
    await endSessions(tx, { accountId, id: { not: sessionId } });
  });
}

export async function replaceRecoveryKit(
  caller: Caller,
  request: InputOf<typeof accountApi.replaceRecoveryKit>['body'],
): Promise<void> {
  const proven = await provePassword(caller, request.current_auth_key);
  const data = await recoveryColumns(request.recovery);
  await whileProven(proven, (tx) => tx.account.update({ where: { id: caller.accountId }, data }));
}
