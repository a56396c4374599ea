import { authApi } from '@/lib/protocol/api/auth';
import { StrongroomError } from '@/lib/protocol/errors';
import { deviceIdOf, verifyRevocation } from '@/lib/protocol/revocation';
import { loadProfile, wipeStore, type Device } from './device';
import { callAs, deviceToken, forgetDeviceToken } from './device-token';
import { removeCopies } from './local-copies';

export const revokedError = (): StrongroomError =>
  new StrongroomError(
    'revoked',
    'This device was revoked from another, and its copy of your vaults is removed. Sign in again to go on.',
  );

/** True only on the account's own signature over this device's id. It needs no key, so a locked device can ask. */
export async function isRevoked(device: Device): Promise<boolean> {
  const profile = await loadProfile(device.store);
  if (!profile) return false;
  const [{ data }, own] = await Promise.all([
    callAs(device, authApi.listRevocations, {}),
    deviceToken(device).then(deviceIdOf),
  ]);
  const revoked = await Promise.all(
    data.map((signed) => verifyRevocation(signed, profile.signing_key).catch(() => null)),
  );
  return revoked.includes(own);
}

/** Unsent edits stay, sealed, until the account signs in here again. The profile goes last, so a crash means asking again. */
export async function wipeRevoked(device: Device): Promise<void> {
  await removeCopies(device.store);
  await wipeStore(device.store);
  // With a new token, the same revocation can't be used on the device again.
  await forgetDeviceToken(device);
}
