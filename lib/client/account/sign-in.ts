import { wrapAccountKey, type AccountSecret } from '@/lib/crypto/account-key';
import { toBase64 } from '@/lib/crypto/encoding';
import type { PasswordKeys } from '@/lib/crypto/password';
import { deriveRecoveryAuthKey, parseRecoveryKey } from '@/lib/crypto/recovery-key';
import { authApi, type Kdf, type SignedIn } from '@/lib/protocol/api/auth';
import { hasCode, StrongroomError } from '@/lib/protocol/errors';
import { call } from '../transport/call';
import { loadProfile, saveProfile, type Device, type DeviceProfile } from './device';
import { checkNewPassword, deriveKeys, forServer, tryUnwrap } from './password-keys';
import { beginSession, openSession, profileOf, type Session } from './session';

const PASSWORD_FRESH_MS = 30_000;

const foreignKey = (): StrongroomError =>
  new StrongroomError('tampered', "The server sent a key that is not this account's.");

export const wrongPassword = (): StrongroomError =>
  new StrongroomError('wrong_password', 'The master password is wrong.');

function loginOf(text: string): string {
  if (text.trim() === '') throw new StrongroomError('invalid_input', 'Enter your email address or username.');
  return text.trim();
}

async function prove(device: Device, login: string, keys: PasswordKeys): Promise<[AccountSecret, SignedIn]> {
  const answer = await call(device.server, authApi.login, {
    body: { login, auth_key: forServer(keys.authKey), device: { name: device.name, cookie: device.cookie } },
  });
  const secret = await tryUnwrap(keys.unlockKey, answer.wrapped_account_key);
  if (!secret) throw foreignKey();
  return [secret, answer];
}

async function proveAfresh(device: Device, login: string, password: string): Promise<[Kdf, AccountSecret, SignedIn]> {
  const { kdf } = await call(device.server, authApi.prelogin, { body: { login } });
  return [kdf, ...(await prove(device, login, await deriveKeys(password, kdf)))];
}

export async function signIn(device: Device, login: string, password: string): Promise<Session> {
  return beginSession(device, ...(await proveAfresh(device, loginOf(login), password)));
}

/** Renews a sign-in that has ended, and leaves the session open. */
export async function signInAgain(session: Session, password: string): Promise<void> {
  const { device } = session;
  const [kdf, secret, answer] = await proveAfresh(device, session.email, password).catch((error: unknown) => {
    throw hasCode(error, 'wrong_credentials') ? wrongPassword() : error;
  });
  if (secret.accountId !== session.secret.accountId)
    throw new StrongroomError('wrong_credentials', 'That is another account now. Sign out first.');
  await saveProfile(device.store, profileOf(device, session.email, kdf, answer.wrapped_account_key));
  await session.connection.adopt(answer);
}

export async function requireProfile(device: Device): Promise<DeviceProfile> {
  const profile = await loadProfile(device.store);
  if (!profile) throw new StrongroomError('unauthorized', 'This device is not signed in.');
  return profile;
}

/**
 * A sign-in may have lapsed, or be unknown to a restored backup. The user has just typed the password, so for a moment
 * it is used for that too, rather than asked for twice.
 */
function offerSignIn(session: Session, keys: PasswordKeys): Session {
  const { connection, device, email, secret } = session;
  connection.signInAfresh = async () => {
    const [proven, answer] = await prove(device, email, keys).catch(() => []);
    return proven?.accountId === secret.accountId ? answer : undefined;
  };
  // Unlike setTimeout, this doesn't keep a command's process alive.
  AbortSignal.timeout(PASSWORD_FRESH_MS).addEventListener('abort', () => (connection.signInAfresh = undefined));
  return session;
}

/** Works offline. A password that opens neither slot may have been changed elsewhere, so the server is asked. */
export async function unlock(device: Device, password: string): Promise<Session> {
  const { email, kdf, slots } = await requireProfile(device);
  const keys = await deriveKeys(password, kdf);
  globalThis.performance.mark('strongroom:key-derived');
  const secret = (await Promise.all(slots.map((slot) => tryUnwrap(keys.unlockKey, slot)))).find(Boolean);
  const session = secret && (await openSession(device, email, secret));
  if (session) return offerSignIn(session, keys);
  const proven = await prove(device, email, keys).catch((error: unknown) => {
    throw !secret && hasCode(error, 'wrong_credentials', 'offline', 'unavailable') ? wrongPassword() : error;
  });
  return beginSession(device, kdf, ...proven);
}

/** The account key stays the same, so every item does. */
export async function recover(
  device: Device,
  loginText: string,
  printed: string,
  newPassword: string,
): Promise<Session> {
  const login = loginOf(loginText);
  const recoveryKey = await parseRecoveryKey(printed);
  if (!recoveryKey)
    throw new StrongroomError(
      'invalid_input',
      'The recovery key has a typing mistake. It is 14 groups of 4 characters.',
    );
  await checkNewPassword(newPassword, [login]);
  const proof = { login, recovery_auth_key: forServer(await deriveRecoveryAuthKey(recoveryKey)) };
  const { kdf, wrapped_account_key } = await call(device.server, authApi.startRecovery, { body: proof });
  const secret = await tryUnwrap(recoveryKey, wrapped_account_key);
  if (!secret) throw foreignKey();
  const keys = await deriveKeys(newPassword, kdf);
  const wrapped = toBase64(await wrapAccountKey(keys.unlockKey, secret));
  const answer = await call(device.server, authApi.finishRecovery, {
    body: {
      ...proof,
      auth_key: forServer(keys.authKey),
      wrapped_account_key: wrapped,
      device: { name: device.name, cookie: device.cookie },
    },
  });
  return beginSession(device, kdf, secret, { ...answer, wrapped_account_key: wrapped });
}
