import { derivePinProof } from '@/lib/crypto/account-seals';
import { toBase64 } from '@/lib/crypto/encoding';
import { factorApi } from '@/lib/protocol/api/factors';
import { hasCode, StrongroomError } from '@/lib/protocol/errors';
import { requireProfile } from './device';
import { deriveKeys, fetchKdf, forServer, tryUnwrap, wrongPassword } from './password-keys';
import type { Session } from './session';

/** Needs no server. */
export async function checkMasterPassword({ device, secret }: Session, password: string): Promise<void> {
  const { kdf, slots } = await requireProfile(device);
  const { unlockKey } = await deriveKeys(password, kdf);
  const opened = await Promise.all(slots.map((slot) => tryUnwrap(unlockKey, slot)));
  if (!opened.some((one) => one?.accountId === secret.accountId)) throw wrongPassword();
}

/** What the server takes as fresh proof of the master password. */
export async function proofOf({ device, email }: Session, password: string): Promise<{ current_auth_key: string }> {
  const { authKey } = await deriveKeys(password, await fetchKdf(device, email));
  return { current_auth_key: forServer(authKey) };
}

export async function pinProofOf({ secret }: Session, pin: string): Promise<string> {
  if (!/^[0-9]{4,6}$/.test(pin)) throw new StrongroomError('invalid_input', 'A PIN has 4 to 6 digits.');
  return toBase64(await derivePinProof(secret, pin));
}

/** Has the user give the PIN or the master password. Only the server can count tries, so without it the PIN won't do. */
export async function confirmPresence(session: Session, action: string): Promise<void> {
  const { device, connection, sync } = session;
  if (!device.prompt)
    throw new StrongroomError('confirmation_required', 'This needs the security PIN or the master password.');
  const pin =
    sync.status().state === 'offline'
      ? null
      : await connection
          .call(factorApi.getPin, {})
          .catch((error: unknown) => (hasCode(error, 'locked', 'revoked') ? Promise.reject(error) : null));
  await device.prompt('confirm', { action, pin: (pin?.tries_left ?? 0) > 0 }, async (answer) => {
    if ('pin' in answer)
      return connection.call(factorApi.confirm, { body: { pin_proof: await pinProofOf(session, answer.pin) } });
    if (!pin?.set) return checkMasterPassword(session, answer.password);
    return connection.call(factorApi.confirm, { body: await proofOf(session, answer.password) });
  });
}
