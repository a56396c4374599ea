import { mailApi } from '@/lib/protocol/api/mail';
import { describeDevice, type Device } from './device';
import { callAs } from './device-token';
import { checkNewPassword, slotFor } from './password-keys';
import { withSecondFactor } from './prompts';
import { beginSession, type Session } from './session';
import { loginOf } from './sign-in';
import { generateAccount } from './sign-up';

export const mailHint = async (device: Device, login: string): Promise<void> =>
  callAs(device, mailApi.mailHint, { body: { login: loginOf(login) } });

export const requestReset = async (device: Device, login: string): Promise<void> =>
  callAs(device, mailApi.requestReset, { body: { login: loginOf(login) } });

/** The address of the account that the link would reset. It is not used up. */
export const readReset = async (device: Device, token: string): Promise<string> =>
  (await callAs(device, mailApi.startReset, { body: { token } })).email;

/** Replaces the account with an empty one. Edits that this device has not sent stay, sealed, for `bringItemsBack`. */
export async function resetAccount(
  device: Device,
  token: string,
  password: string,
): Promise<{ session: Session; recoveryKey: string }> {
  const { email, kdf } = await callAs(device, mailApi.startReset, { body: { token } });
  await checkNewPassword(password, [email]);
  const { secret, recoveryKey, keys } = await generateAccount();
  const slot = await slotFor(password, kdf, secret);
  const body = { token, kdf, ...slot, ...keys, device: describeDevice(device) };
  const answer = await withSecondFactor(device, (second_factor) =>
    callAs(device, mailApi.finishReset, { body: { ...body, second_factor } }),
  );
  return { session: await beginSession(device, secret, { ...answer, ...slot, kdf }), recoveryKey };
}

/** When this session's account was reset, or null. It is only the server's word, so nothing is removed on it. */
export async function resetTimeOf({ device, secret }: Session): Promise<string | null> {
  return (await callAs(device, mailApi.getResetNotice, { body: { account_id: secret.accountId } })).retired_at;
}
