import { unwrapAccountKey, wrapAccountKey, type AccountSecret } from '@/lib/crypto/account-key';
import { fromBase64, toBase64 } from '@/lib/crypto/encoding';
import { IntegrityError, KdfRangeError } from '@/lib/crypto/errors';
import { derivePasswordKeys, type PasswordKeys } from '@/lib/crypto/password';
import type { Secret } from '@/lib/crypto/secret';
import { rateStrength } from '@/lib/items/strength';
import { authApi, type Kdf } from '@/lib/protocol/api/auth';
import { StrongroomError } from '@/lib/protocol/errors';
import { LIMITS } from '@/lib/protocol/limits';
import type { Device } from './device';
import { callAs } from './device-token';

/** A key that the design has the device send. */
export const forServer = (key: Secret<'auth' | 'recovery-auth'>): string => toBase64(key.expose());

export const wrongPassword = (): StrongroomError =>
  new StrongroomError('wrong_password', 'The master password is wrong.');

function checkLength(password: string): void {
  if (password === '') throw new StrongroomError('invalid_input', 'Enter the master password.');
  if (password.length > LIMITS.passwordLength)
    throw new StrongroomError('invalid_input', 'A master password can have at most 1,024 characters.');
}

/** The server's, since another device may have changed the cost. */
export const fetchKdf = async (device: Device, login: string): Promise<Kdf> =>
  (await callAs(device, authApi.prelogin, { body: { login } })).kdf;

export async function deriveKeys(password: string, kdf: Kdf): Promise<PasswordKeys> {
  checkLength(password);
  try {
    return await derivePasswordKeys(password, {
      salt: fromBase64(kdf.salt),
      memoryKib: kdf.memory_kib,
      passes: kdf.passes,
    });
  } catch (error) {
    if (!(error instanceof KdfRangeError)) throw error;
    throw new StrongroomError('tampered', `The server can't be trusted. ${error.message} Your password was not used.`);
  }
}

/** `personal` holds what a guesser knows, such as the email address. */
export async function checkNewPassword(
  password: string,
  personal: (string | null | undefined)[],
  what = 'master password',
): Promise<void> {
  checkLength(password);
  const { acceptable, advice } = await rateStrength(
    password,
    personal.flatMap((text) => text || []),
  );
  if (!acceptable) throw new StrongroomError('weak_password', `This ${what} is too easy to guess. ${advice}`);
}

/** Null where the key is not the one that wrapped it. */
export function tryUnwrap(
  wrapper: Parameters<typeof unwrapAccountKey>[0],
  wrapped: string,
): Promise<AccountSecret | null> {
  return unwrapAccountKey(wrapper, fromBase64(wrapped)).catch((error: unknown) => {
    if (error instanceof IntegrityError) return null;
    throw error;
  });
}

/** The server reads a hint, so the password must not be in it. */
export function checkHint(hint: string | null | undefined, password: string): void {
  const fold = (text: string): string => text.normalize('NFKC').toLowerCase();
  if (hint && fold(hint).includes(fold(password)))
    throw new StrongroomError('invalid_input', 'The hint must not contain the master password.');
}

/** What the server keeps in a slot, for this account under this password. */
export async function slotFor(
  password: string,
  kdf: Kdf,
  secret: AccountSecret,
): Promise<{ auth_key: string; wrapped_account_key: string }> {
  const { authKey, unlockKey } = await deriveKeys(password, kdf);
  return { auth_key: forServer(authKey), wrapped_account_key: toBase64(await wrapAccountKey(unlockKey, secret)) };
}
