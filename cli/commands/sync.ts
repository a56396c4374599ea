import type { Session } from '@/lib/client/account/session';
import { repair } from '@/lib/client/repair/repair';
import { syncOrFail, unlockDevice } from '../session';
import { counted, say } from '../terminal';

async function repairAndReport(session: Session): Promise<void> {
  const { vaults, items, revived, lostAttachments } = await repair(session);
  say(
    vaults + items === 0
      ? 'No vault needed repair.'
      : `Repaired ${counted(vaults, 'vault')} and put back ${counted(items, 'item')}.`,
  );
  for (const name of revived) say(`The backup brought back the deleted vault "${name}".`);
  for (const { item, name } of lostAttachments)
    say(`The server lost the attachment "${name}" of "${item}". Attach it again.`);
}

export async function sync(options: { repair?: boolean }): Promise<void> {
  const session = await unlockDevice();
  const unsent = session.documents.outbox.unsent();
  if (options.repair) await repairAndReport(session);
  await syncOrFail(session);
  // Travel mode may just have taken a vault away, and its edits with it.
  const sent = unsent.filter(({ vaultId }) => session.documents.replica(vaultId)).length;
  say(sent > 0 ? `Up to date. Sent ${counted(sent, 'change')}.` : 'Up to date.');
}
