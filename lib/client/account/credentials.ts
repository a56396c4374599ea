import { KDF_LEAST, KDF_MOST } from '@/lib/crypto/password';
import { accountApi } from '@/lib/protocol/api/account';
import { deviceApi } from '@/lib/protocol/api/devices';
import { hasCode, StrongroomError } from '@/lib/protocol/errors';
import { kdfInForce, proofOf, withFullProof } from './confirm';
import { checkHint, checkNewPassword, deriveKeys, fetchKdf, slotFor, tryUnwrap } from './password-keys';
import type { Session } from './session';
import { generateRecoveryKit } from './sign-up';
import { refreshUnlockKeys, rememberSlot } from './unlock-keys';

export async function checkNextPassword({ connection }: Session, next: string): Promise<void> {
  const { email, username, hint } = await connection.call(accountApi.getProfile, {});
  await checkNewPassword(next, [email, username]);
  checkHint(hint, next);
}

/**
 * Wraps the same account key anew. If the server's answer is lost, the new password still unlocks this device,
 * because `unlock` asks the server about a password that it doesn't know.
 */
export async function changePassword(session: Session, current: string, next: string): Promise<void> {
  const { connection, email, secret } = session;
  await checkNextPassword(session, next);
  const kdf = await kdfInForce(session);
  const slot = await slotFor(next, kdf, secret);
  await connection.call(accountApi.changePassword, { body: { ...(await proofOf(session, current)), ...slot } });
  await rememberSlot(session, { email, kdf, ...slot });
}

export interface Cost {
  memory_kib: number;
  passes: number;
}

/**
 * One step on the server. Until this device has stored the outcome it unlocks as before. A duress password shares the
 * derivation, so it ends unless it is given too.
 */
export async function changeCost(
  session: Session,
  cost: Cost,
  password: string,
  duressPassword?: string,
): Promise<void> {
  const { device, connection, email, secret } = session;
  const within = (value: number, key: 'memoryKib' | 'passes'): boolean =>
    Number.isInteger(value) && value >= KDF_LEAST[key] && value <= KDF_MOST[key];
  if (!within(cost.memory_kib, 'memoryKib') || !within(cost.passes, 'passes'))
    throw new StrongroomError('invalid_input', 'Key derivation takes 64 to 1,024 MiB and 3 to 16 passes.');
  const was = await kdfInForce(session);
  const kdf = { ...was, ...cost };
  const { other_slot } = await connection.call(deviceApi.getUnlockKeys, {});
  const decoy = duressPassword
    ? await tryUnwrap((await deriveKeys(duressPassword, was)).unlockKey, other_slot)
    : undefined;
  if (decoy === null) throw new StrongroomError('wrong_password', 'That is not a duress password of this account.');
  const [before, after] = [await slotFor(password, was, secret), await slotFor(password, kdf, secret)];
  const other = decoy && (await slotFor(duressPassword ?? '', kdf, decoy));
  await connection.call(accountApi.changeCost, { body: { current_auth_key: before.auth_key, cost, ...after, other } });
  const now = await fetchKdf(device, email);
  const isTaken = now.memory_kib === cost.memory_kib && now.passes === cost.passes;
  await rememberSlot(session, isTaken ? { email, kdf, ...after } : { email, kdf: was, ...before });
  await refreshUnlockKeys(session);
}

/** The request is safe to repeat, and is repeated: after a lost answer the old kit may already be void. */
export async function replaceRecoveryKey(session: Session, password: string): Promise<string> {
  const { connection } = session;
  const kit = await generateRecoveryKit(session.secret);
  // With the server plainly away, this fails before anything is in doubt.
  await connection.call(accountApi.getProfile, {});
  for (let tried = 1; ; tried++) {
    try {
      await withFullProof(session, password, (proof) =>
        connection.call(accountApi.replaceRecoveryKit, { body: { ...proof, recovery: kit.stored } }),
      );
      return kit.printed;
    } catch (error) {
      if (!hasCode(error, 'offline', 'unavailable', 'internal')) throw error;
      if (tried === 3)
        throw new StrongroomError(
          'offline',
          'The server did not answer, so your old kit may no longer work. Make a new kit as soon as it is back.',
        );
      await new Promise((resolve) => setTimeout(resolve, 500 * tried));
    }
  }
}
