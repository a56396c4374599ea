import { accountApi } from '@/lib/protocol/api/account';
import type { ResponseOf } from '@/lib/protocol/api/endpoint';
import { mailApi } from '@/lib/protocol/api/mail';
import { proofOf } from './confirm';
import { loadProfile, saveProfile, type Device } from './device';
import { callAs } from './device-token';
import { checkProfileFields } from './profile';
import type { Session } from './session';
import { PROFILE_LOCK, refreshUnlockKeys } from './unlock-keys';

/** Takes in an address that was changed elsewhere, since the old one no longer finds the account's salt. */
export async function fetchProfile(session: Session): Promise<ResponseOf<typeof accountApi.getProfile>> {
  const profile = await session.connection.call(accountApi.getProfile, {});
  if (profile.email !== session.email) await refreshUnlockKeys(session);
  return profile;
}

export const resendVerification = ({ connection }: Session): Promise<void> =>
  connection.call(mailApi.resendVerification, {});

/** Unless `changed`, a link has gone to the new address. */
export async function changeEmail(session: Session, address: string, password: string): Promise<{ changed: boolean }> {
  const email = address.trim();
  checkProfileFields({ email });
  await fetchProfile(session);
  const body = { email, ...(await proofOf(session, password)) };
  const answer = await session.connection.call(mailApi.changeEmail, { body });
  if (answer.changed) await refreshUnlockKeys(session);
  return answer;
}

/** Uses a link that verifies or changes an address, and gives the address. It needs no sign-in. */
export async function confirmEmail(device: Device, token: string): Promise<string> {
  const { email, previous_email } = await callAs(device, mailApi.confirmEmail, { body: { token } });
  await device.store.exclusive(PROFILE_LOCK, async () => {
    const profile = await loadProfile(device.store).catch(() => undefined);
    if (profile?.email === previous_email) await saveProfile(device.store, { ...profile, email });
  });
  return email;
}
