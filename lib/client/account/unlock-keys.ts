import { generateFiller, generateFillerWrap } from '@/lib/crypto/account-key';
import { SPARE_BYTES } from '@/lib/crypto/account-seals';
import { fromUtf8, utf8, type Bytes } from '@/lib/crypto/bytes';
import { toBase64 } from '@/lib/crypto/encoding';
import { FORMAT } from '@/lib/crypto/purpose';
import type { Kdf } from '@/lib/protocol/api/auth';
import { deviceApi } from '@/lib/protocol/api/devices';
import { loadProfile, saveProfile, type Device } from './device';
import type { Session } from './session';

/** Sealed, so that only the account itself can tell which of the two slots is its own. */
export const OWN_SLOT = 'own-slot';
const SPARE = 'spare';
export const PROFILE_LOCK = 'profile';

type Opened = Pick<Session, 'device' | 'store' | 'identity'>;

async function ownSlotOf({ store }: Opened): Promise<string | undefined> {
  const bytes = await store.get(OWN_SLOT).catch(() => undefined);
  return bytes && fromUtf8(bytes);
}

export const readSpare = ({ store }: Device): Promise<Bytes | undefined> => store.get(SPARE);

export async function otherSlotOf(opened: Opened): Promise<string | undefined> {
  const [own, profile] = await Promise.all([
    ownSlotOf(opened),
    loadProfile(opened.device.store).catch(() => undefined),
  ]);
  return own !== undefined && profile?.slots.includes(own) ? profile.slots.find((slot) => slot !== own) : undefined;
}

/** Lets the password unlock this device. If that was another account's before, nothing of its slot stays. */
export function rememberSlot(
  opened: Opened,
  { email, kdf, wrapped_account_key: own }: { email: string; kdf: Kdf; wrapped_account_key: string },
): Promise<void> {
  const { device, store, identity } = opened;
  return device.store.exclusive(PROFILE_LOCK, async () => {
    const other = await otherSlotOf(opened);
    const passkeys = (other && (await loadProfile(device.store))?.passkeys) || [];
    const slots = [own, other ?? toBase64(generateFillerWrap())].sort();
    await saveProfile(device.store, {
      format: FORMAT,
      server: device.server,
      email,
      kdf,
      slots,
      passkeys,
      signing_key: toBase64(identity.keys.publicKey),
    });
    await store.put([[OWN_SLOT, utf8(own)]]);
    if (!other && !device.transient) await device.store.put([[SPARE, generateFiller(SPARE_BYTES)]]);
  });
}

/**
 * Takes in a duress password, a passkey or an email address that was set on another device. Every device does this
 * after unlocking, and gets filler where there is no decoy. The own slot is never taken from the server unproved.
 */
export async function refreshUnlockKeys(session: Session): Promise<void> {
  const { device, connection } = session;
  const { email, other_slot, passkeys } = await connection.call(deviceApi.getUnlockKeys, {});
  const isKnown = (await otherSlotOf(session)) === other_slot;
  const spare = isKnown ? undefined : await connection.callRaw(deviceApi.getSpare, {}, { most: SPARE_BYTES });
  await device.store.exclusive(PROFILE_LOCK, async () => {
    const [own, profile] = await Promise.all([ownSlotOf(session), loadProfile(device.store)]);
    if (own === undefined || !profile?.slots.includes(own) || connection.signal.aborted) return;
    const next = { ...profile, email, passkeys, slots: [own, other_slot].sort() };
    if (spare) await device.store.put([[SPARE, spare]]);
    if (JSON.stringify(next) !== JSON.stringify(profile)) await saveProfile(device.store, next);
    session.email = email;
  });
}
