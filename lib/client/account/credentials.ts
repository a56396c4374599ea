import { wrapAccountKey } from '@/lib/crypto/account-key';
import { toBase64 } from '@/lib/crypto/encoding';
import { accountApi } from '@/lib/protocol/api/account';
import { hasCode, StrongroomError } from '@/lib/protocol/errors';
import { saveProfile } from './device';
import { checkHint, checkNewPassword, deriveKeys, forServer, tryUnwrap } from './password-keys';
import { profileOf, type Session } from './session';
import { requireProfile, wrongPassword } from './sign-in';
import { generateRecoveryKit } from './sign-up';

/** Needs no server. */
export async function checkMasterPassword({ device, secret }: Session, password: string): Promise<void> {
  const { kdf, slots } = await requireProfile(device);
  const { unlockKey } = await deriveKeys(password, kdf);
  const opened = await Promise.all(slots.map((slot) => tryUnwrap(unlockKey, slot)));
  if (!opened.some((one) => one?.accountId === secret.accountId)) throw wrongPassword();
}

/**
 * Wraps the same account key anew. If the server's answer is lost, the new password still unlocks this device,
 * because `unlock` asks the server about a password that it doesn't know.
 */
export async function changePassword(session: Session, current: string, next: string): Promise<void> {
  const { device, connection } = session;
  const { email, username, hint } = await connection.call(accountApi.getProfile, {});
  await checkNewPassword(next, [email, username]);
  checkHint(hint, next);
  const { kdf } = await requireProfile(device);
  const [was, keys] = [await deriveKeys(current, kdf), await deriveKeys(next, kdf)];
  const wrapped = toBase64(await wrapAccountKey(keys.unlockKey, session.secret));
  await connection.call(accountApi.changePassword, {
    body: { current_auth_key: forServer(was.authKey), auth_key: forServer(keys.authKey), wrapped_account_key: wrapped },
  });
  await saveProfile(device.store, profileOf(device, session.email, kdf, wrapped));
}

/** The request is safe to repeat, and is repeated: after a lost answer the old kit may already be void. */
export async function replaceRecoveryKey(session: Session, password: string): Promise<string> {
  const { connection } = session;
  const { authKey } = await deriveKeys(password, (await requireProfile(session.device)).kdf);
  const kit = await generateRecoveryKit(session.secret);
  // With the server plainly away, this fails before anything is in doubt.
  await connection.call(accountApi.getProfile, {});
  for (let tried = 1; ; tried++) {
    try {
      await connection.call(accountApi.replaceRecoveryKit, {
        body: { current_auth_key: forServer(authKey), recovery: kit.stored },
      });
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
