import { syncOrFail, unlockDevice } from '../session';
import { counted, say } from '../terminal';

export async function sync(): Promise<void> {
  const session = await unlockDevice();
  const { waiting } = session.documents;
  await syncOrFail(session);
  say(waiting > 0 ? `Up to date. Sent ${counted(waiting, 'change')}.` : 'Up to date.');
}
