import type { Device } from '@/lib/client/account/device';
import { settle } from '@/lib/client/account/owed';
import { cookieConnection, type Session } from '@/lib/client/account/session';
import { refuseIfUnsent } from '@/lib/client/account/sign-out';
import { holdsDrafts } from '@/lib/client/drafts/draft-store';
import { StrongroomError } from '@/lib/protocol/errors';

/** Tells the server of a lock or a sign-out that it missed. What fails stays owed. */
export function settleOwed(device: Device): void {
  if (device.transient) return;
  for (const duty of ['owed-lock', 'owed-logout'] as const)
    settle(device, cookieConnection(device), duty).catch(() => undefined);
}

/** Sends what it can, and fails with `unsent_edits` if signing out would still lose an edit or a draft. */
export async function refuseIfWorkIsLeft(device: Device, session: Session | undefined): Promise<void> {
  if (session?.documents.waiting) await session.sync.run({ pull: false });
  await refuseIfUnsent(device);
  if (await holdsDrafts(device.store))
    throw new StrongroomError('unsent_edits', 'A draft on this device has not been saved.');
}
