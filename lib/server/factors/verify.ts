import { Secret, TOTP } from 'otpauth';
import type { FactorDemand, SecondFactor } from '@/lib/protocol/api/passkey-fields';
import { StrongroomError } from '@/lib/protocol/errors';
import { db } from '../db/client';
import type { Account, Factor } from '../db/generated/client';
import { noteActivity, type Actor } from '../devices/activity';
import { afterwards } from '../http/afterwards';
import { openJsonAtRest } from '../keys/server-secrets';
import { hashBackupCode } from './backup-codes';
import { checkAssertion, descriptorsOf, factorChallenges } from './webauthn';

/** The time step that the code belongs to, if that is the present one or a neighbour. */
export function stepOf(seed: string, code: string): number | null {
  const [totp, timestamp] = [new TOTP({ secret: Secret.fromBase32(seed) }), Date.now()];
  const token = code.replace(/\s/g, '');
  const delta = /^\d{6}$/.test(token) ? totp.validate({ token, timestamp, window: 1 }) : null;
  return delta === null ? null : totp.counter({ timestamp }) + delta;
}

/** Each kind is used up by one statement, so of several requests with one code only one passes. */
async function spendCode(
  { id: accountId, signInId }: Account,
  factors: Factor[],
  code: string,
  actor: Actor,
): Promise<boolean> {
  const totp = factors.find(({ kind }) => kind === 'totp');
  const step = totp ? stepOf(await openJsonAtRest<string>('server-totp', signInId, totp.secret), code) : null;
  if (totp && step !== null) {
    const newer = { where: { id: totp.id, counter: { lt: step } }, data: { counter: step } };
    if ((await db().factor.updateMany({ ...newer, where: { ...newer.where, accountId } })).count === 0) return false;
    // A decoy's copy of the factor has the same id.
    await db().factor.updateMany({ ...newer, where: { ...newer.where, account: { signInId } } });
    return true;
  }

  const backupCode = { kind: 'backup_code' as const, secret: await hashBackupCode(signInId, code) };
  if ((await db().factor.deleteMany({ where: { ...backupCode, accountId } })).count === 0) return false;
  await db().factor.deleteMany({ where: { ...backupCode, account: { signInId } } });
  afterwards('Noting a backup code', () => noteActivity(db(), actor, 'backup_code_used'));
  return true;
}

async function demandOf(accountId: string, factors: Factor[]): Promise<FactorDemand> {
  const allow = descriptorsOf(factors);
  return {
    totp: factors.some(({ kind }) => kind === 'totp'),
    passkey: allow.length > 0 ? { challenge: await factorChallenges.issue(db(), accountId, null), allow } : null,
  };
}

/** Passes if the account has no second factor. Call it within one of the limits on attempts. */
export async function requireSecondFactor(
  account: Account,
  given: SecondFactor | undefined,
  actor: Actor,
): Promise<void> {
  const factors = await db().factor.findMany({ where: { accountId: account.id, kind: { not: 'backup_code' } } });
  if (factors.length === 0) return;
  if (!given)
    throw new StrongroomError(
      'second_factor_required',
      'This account needs its second factor.',
      await demandOf(account.id, factors),
    );
  if ('code' in given) {
    if (await spendCode(account, factors, given.code, actor)) return;
  } else {
    const factor = factors.find(({ credentialId }) => credentialId === given.passkey.id);
    if (factor && (await checkAssertion(factor, given.passkey, 'second'))) return;
  }
  afterwards('Noting a failed sign-in', () => noteActivity(db(), actor, 'second_factor_failed'));
  const detail =
    'code' in given
      ? 'That code is wrong, or has been used. Each code works once.'
      : 'That passkey was not accepted. Cancel, and try again.';
  throw new StrongroomError('wrong_second_factor', detail);
}
