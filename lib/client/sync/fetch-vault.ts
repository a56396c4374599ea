import type { VaultPosition } from '@/lib/protocol/api/sync';
import { StrongroomError } from '@/lib/protocol/errors';
import { tampered } from './alarms';
import type { SyncContext } from './context';
import { download, fetchPage } from './download';
import { Replica, type ReplicaUpdate } from './replica';
import { fetchLog, openAccess } from './vault-access';
import { checkLogExtends, verifyNewestHead } from './verify-history';

const ATTEMPTS = 5;

export interface FetchOptions {
  /** What the server's history has to go on from. Without it, any genuine history will do. */
  known?: Replica;
  /** Spares a request for the log, where it shows that only heads are new. */
  position?: VaultPosition;
  /** Its place among the vaults, if it is new to this device. */
  order: number;
  onRecords?: (count: number) => void;
}

/** Fetches and verifies a vault's changes, or all of it into a new replica. It changes nothing. */
export async function fetchVault(
  context: SyncContext,
  id: string,
  { known, position, order, onRecords = () => undefined }: FetchOptions,
): Promise<{ replica: Replica; update: ReplicaUpdate; receipts: string[] }> {
  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    const replica = known && !known.incomplete ? known : Replica.empty(context.store, id, known?.order ?? order);
    // The membership that the device keeps is enough to judge heads that come after its own, and no others.
    const onlyNewHeads =
      attempt === 1 &&
      replica === known &&
      position?.log_hash === known.logTip.hash &&
      position.seq > known.head.length;
    const first = fetchPage(context, replica);
    const log = onlyNewHeads ? undefined : await fetchLog(context, id);
    if (log && known) checkLogExtends(log.states, known);
    if (log?.membership.deleted) throw new StrongroomError('not_found', 'The vault has just been deleted.');
    const opened = log && { ...(await openAccess(context, log)), entries: log.entries };
    const access = opened ?? (await replica.access());

    const fetched = await download(context, replica, access, first, onRecords);
    if (!fetched) continue;
    const { head, receipts } = await verifyNewestHead(
      context,
      fetched.head,
      log?.states ?? [access.membership],
      known?.head,
    );
    if (fetched.stale) throw tampered('A record went back to an earlier version.');
    if (fetched.tree.root !== head.root) throw tampered('The records are not the ones that were signed.');
    return {
      replica,
      receipts,
      update: { head: head.tip, access: opened, tree: fetched.tree, records: fetched.records },
    };
  }
  throw new StrongroomError('unavailable', "A vault's members keep changing. Sync will try again.");
}
