import { isItem } from '@/lib/items/validate';
import type { Session } from '../account/session';
import { findLostAttachments, type LostAttachment } from '../attachments/lost-attachments';
import type { Change } from '../sync/edit';
import { sendRotation } from '../vaults/log-changes';
import { repairVault } from './repair-vault';

export interface RepairReport {
  /** How many vaults were repaired, not counting the account's own settings. */
  vaults: number;
  /** Items that were put back, or merged with the server's version. */
  items: number;
  /** The names of deleted vaults that the backup brought back. A repair destroys nothing, so they stay. */
  revived: string[];
  /** A device keeps no copy of a file, so one that came after the backup is gone. */
  lostAttachments: LostAttachment[];
}

/** Repairs every vault whose history on the server is genuine but not the one that this device has seen. */
export async function repair(session: Session): Promise<RepairReport> {
  const { sync, documents } = session;
  const shown = new Set(documents.vaults().map(({ id }) => id));
  const repaired = new Map<string, Change[]>();
  await sync.online(async (context) => {
    const ids = sync.status().problems.flatMap(({ vaultId, kind }) => (kind === 'diverged' ? [vaultId] : []));
    // The account's own vault goes last. A travel statement in the backup would have devices drop their newer copies.
    const isOwn = (id: string): number => Number(id === documents.accountVault()?.id);
    for (const id of ids.sort((a, b) => isOwn(a) - isOwn(b))) repaired.set(id, await repairVault(context, id));
  });
  await sync.online(async (context) => {
    for (const id of repaired.keys()) {
      const replica = documents.replica(id);
      if (replica && (await replica.access()).membership.rotationDue) await sendRotation(context, replica);
    }
  });
  const changes = [...repaired.values()].flat();
  return {
    vaults: [...repaired.keys()].filter((id) => id !== documents.accountVault()?.id).length,
    items: changes.filter(({ base, next }) => isItem(next ?? base)).length,
    revived: documents
      .vaults()
      .filter(({ id }) => repaired.has(id) && !shown.has(id))
      .map(({ name }) => name),
    lostAttachments: await findLostAttachments(session.connection, changes),
  };
}
