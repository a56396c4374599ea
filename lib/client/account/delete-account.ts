import { accountApi } from '@/lib/protocol/api/account';
import { signRevocations } from '../security/devices';
import { proofOf } from './confirm';
import { fetchProfile } from './email';
import { removeCopies } from './local-copies';
import type { Session } from './session';
import { signOut } from './sign-out';

const signDeviceOut = ({ device, connection }: Session): Promise<void> => signOut(device, connection);

/** Revokes every other device, and signs this one out with `leave`. Gives the time until which it can be undone. */
export async function deleteAccount(session: Session, password: string, leave = signDeviceOut): Promise<string> {
  await fetchProfile(session);
  const proof = await proofOf(session, password);
  // Undoing the deletion should bring the latest edits back too.
  await session.sync.run({ pull: false });
  const body = { ...proof, revocations: await signRevocations(session) };
  const { purge_at } = await session.connection.call(accountApi.deleteAccount, { body });
  // So should what could not be sent, and drafts.
  session.close();
  await removeCopies(session.device.store);
  await leave(session);
  return purge_at;
}
