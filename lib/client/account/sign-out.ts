import { hasCode, StrongroomError } from '@/lib/protocol/errors';
import { SYNC_LOCK } from '../sync/engine';
import { holdsUnsentEdits } from '../sync/outbox';
import type { Connection } from '../transport/connection';
import { wipeStore, type Device } from './device';

/** It needs no key, so it works on the lock screen. */
export async function refuseIfUnsent(device: Device): Promise<void> {
  if (await holdsUnsentEdits(device.store))
    throw new StrongroomError('unsent_edits', "Some changes on this device haven't reached the server yet.");
}

/** Removes the device's copy even if the server can't be told; the sign-in then lapses by itself. */
export async function signOut(device: Device, connection: Connection): Promise<void> {
  const told = connection.logout().catch((error: unknown) => {
    if (!hasCode(error, 'offline', 'unavailable', 'internal')) throw error;
  });
  // A cookie needs nothing from the store, so the wipe doesn't wait for a server that hangs.
  if (!device.cookie) await told;
  await Promise.all([device.store.exclusive(SYNC_LOCK, () => wipeStore(device.store)), told]);
}
