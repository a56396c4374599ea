import { Secret } from '@/lib/crypto/secret';
import { authApi } from '@/lib/protocol/api/auth';
import type { PasskeyAssertion } from '@/lib/protocol/api/passkey-fields';
import { StrongroomError } from '@/lib/protocol/errors';
import { describeDevice, requireProfile, type Device } from './device';
import { callAs } from './device-token';
import { tryUnwrap } from './password-keys';
import { beginSession, openSession, type Session } from './session';
import { foreignKey } from './sign-in';

/** `prf` is the passkey's PRF output, which never leaves the device. */
export async function signInWithPasskey(device: Device, passkey: PasskeyAssertion, prf: Uint8Array): Promise<Session> {
  const answer = await callAs(device, authApi.finishPasskeySignIn, {
    body: { passkey, device: describeDevice(device) },
  });
  const secret = await tryUnwrap(new Secret('passkey', prf), answer.passkey_wrapped_key);
  if (!secret) throw foreignKey();
  return beginSession(device, secret, answer);
}

/** Works offline. */
export async function unlockWithPasskey(device: Device, id: string, prf: Uint8Array): Promise<Session> {
  const { email, passkeys } = await requireProfile(device);
  const wrapped = passkeys.find((passkey) => passkey.id === id)?.wrapped_account_key;
  const secret = wrapped && (await tryUnwrap(new Secret('passkey', prf), wrapped));
  const session = secret && (await openSession(device, email, secret));
  if (!session)
    throw new StrongroomError('wrong_password', "That passkey doesn't unlock this device. Use your master password.");
  return session;
}
