import { hasProfile, loadProfile, type Device } from '@/lib/client/account/device';
import type { Session } from '@/lib/client/account/session';
import { holdsDrafts } from '@/lib/client/drafts/draft-store';
import { holdsUnsentEdits } from '@/lib/client/sync/outbox';
import type { AppState } from './backend-api';

/** What a tab shows at once on locking, until `closedState` has read the store. */
export function justLocked({ email, device, documents }: Session): AppState {
  return {
    screen: 'locked',
    email,
    shared: device.transient ?? false,
    draftKept: false,
    unsent: documents.waiting > 0,
  };
}

/** What a tab shows while no vault is open. */
export async function closedState({ store, transient = false }: Device): Promise<AppState> {
  try {
    // A store that can't be read is fatal; a damaged profile only means signing in again.
    const profile = (await hasProfile(store)) && (await loadProfile(store).catch(() => null));
    if (!profile) return { screen: 'signed-out' };
    const [draftKept, unsent] = await Promise.all([holdsDrafts(store), holdsUnsentEdits(store)]);
    return {
      screen: 'locked',
      email: profile.email,
      shared: transient,
      draftKept,
      unsent,
      passkeys: profile.passkeys.map(({ id }) => id),
    };
  } catch (error) {
    return { screen: 'broken', message: (error as Error).message };
  }
}
