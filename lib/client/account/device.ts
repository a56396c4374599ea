import * as z from 'zod';
import { FORMAT } from '@/lib/crypto/purpose';
import { kdf, wrappedAccountKey } from '@/lib/protocol/api/auth';
import { StrongroomError } from '@/lib/protocol/errors';
import type { LocalStore } from '../store/local-store';
import { decodeJson, encodeJson } from '../store/sealed-store';

/** One browser profile or one home folder of the command. */
export interface Device {
  /** Without a trailing slash. */
  server: string;
  store: LocalStore;
  /** What the account's list of sign-ins calls it. */
  name: string;
  /** The refresh token lives in an HttpOnly cookie, not in the store. */
  cookie: boolean;
  /** The store is memory that ends with the tab. Its tokens are not sealed, so that a locked tab can sign out. */
  transient?: boolean;
}

const PROFILE = 'device';

const deviceProfile = z.looseObject({
  format: z.literal(FORMAT),
  server: z.string(),
  email: z.string(),
  kdf,
  /** The wrapped account key and a filler, in random order. */
  slots: z.array(wrappedAccountKey).length(2),
});

/** All that a locked device can read of its store: enough to ask for the password and to check it offline. */
export type DeviceProfile = z.infer<typeof deviceProfile>;

export async function loadProfile(store: LocalStore): Promise<DeviceProfile | undefined> {
  const bytes = await store.get(PROFILE);
  try {
    return bytes && deviceProfile.parse(decodeJson(bytes));
  } catch {
    throw new StrongroomError('storage', "This device's sign-in is damaged or from a newer release. Sign in again.");
  }
}

export const saveProfile = (store: LocalStore, profile: DeviceProfile): Promise<void> =>
  store.put([[PROFILE, encodeJson(profile)]]);

export const hasProfile = async (store: LocalStore): Promise<boolean> => (await store.list(PROFILE)).includes(PROFILE);

/** Removes every account's copy, the profile first, so that a wipe cut short still leaves the device signed out. */
export async function wipeStore(store: LocalStore): Promise<void> {
  await store.remove([PROFILE]);
  await store.remove(await store.list(''));
}
