import type { RequestOf } from '@/lib/protocol/api/endpoint';
import { travelApi } from '@/lib/protocol/api/travel';
import { vaultApi } from '@/lib/protocol/api/vaults';
import { StrongroomError } from '@/lib/protocol/errors';
import { signHead } from '@/lib/protocol/head';
import { proofOf } from '../account/confirm';
import { withSecondFactor } from '../account/prompts';
import type { Session } from '../account/session';
import { stampEdits, type Change } from '../sync/edit';
import type { Replica } from '../sync/replica';
import { sealWrite } from '../sync/seal-write';
import { sendRotation } from '../vaults/log-changes';
import { isTravelRecord, type TravelStatement } from './statement';

type SignedStatementWrite = RequestOf<typeof travelApi.startTravel>['body']['statement'];

function erasuresIn({ id: vaultId, documents }: Replica): Change[] {
  const changes: Change[] = [];
  documents.forEach((base, recordId) => {
    if (isTravelRecord(base)) changes.push({ vaultId, recordId, base, next: null });
  });
  return changes;
}

/** It bypasses the outbox: the server commits it with the change of mode, or not at all. */
async function signWrite(session: Session, replica: Replica, changes: Change[]): Promise<SignedStatementWrite> {
  const { membership } = await replica.access();
  if (membership.rotationDue) {
    await sendRotation(session, replica);
    throw new StrongroomError('head_conflict', 'The vault has a new key. Sync, then write again.');
  }
  const { records } = await sealWrite(session.documents, replica, stampEdits(changes));
  const { root } = await replica.tree.with(records.map(({ leaf }) => leaf));
  return {
    head: await signHead(session.identity, membership, replica.head, root),
    records: records.map(({ write }) => write),
  };
}

/** The vaults on this device that are marked as safe for travel. */
export async function safeForTravel({ connection, documents }: Session): Promise<string[]> {
  const safe: string[] = [];
  for (let cursor: string | undefined, more = true; more; more = cursor !== undefined) {
    const page = await connection.call(vaultApi.listVaults, { query: { cursor } });
    for (const { id, safe_for_travel } of page.data) if (safe_for_travel && documents.replica(id)) safe.push(id);
    cursor = page.next_cursor ?? undefined;
  }
  return safe;
}

/** Marks exactly these vaults as safe for travel, and hides the others. This device sends its edits first. */
export async function startTravel(session: Session, vaultIds: string[]): Promise<void> {
  const { sync, documents, connection } = session;
  const keep = [...new Set(vaultIds)];
  if (keep.length === 0) throw new StrongroomError('invalid_input', 'Choose at least one vault to take along.');
  await sync.online(async () => {
    // The copy of a vault whose sync has stopped may be the only good one.
    for (const { id } of documents.replicas()) sync.verified(id);
    for (const id of keep) sync.verified(id);
    const own = sync.verified(documents.accountVault()?.id ?? '');
    const next: TravelStatement = { kind: 'travel', keep };
    // An erased record has no history, and a random id doesn't tell the statement from a pin.
    const changes = [{ vaultId: own.id, recordId: crypto.randomUUID(), base: null, next }, ...erasuresIn(own)];
    await connection.call(travelApi.startTravel, { body: { keep, statement: await signWrite(session, own, changes) } });
  });
}

/** It asks and succeeds alike whether or not travel mode is on, and also where a restore has stopped sync. */
export async function endTravel(session: Session, masterPassword: string): Promise<void> {
  const { sync, documents, connection, device } = session;
  const proof = await proofOf(session, masterPassword);
  await withSecondFactor(device, (second_factor) =>
    sync.online(async () => {
      const own = documents.accountVault();
      const changes = own && !sync.alarmOf(own.id) ? erasuresIn(own) : [];
      const statement = own && changes.length > 0 ? await signWrite(session, own, changes) : undefined;
      await connection.call(travelApi.endTravel, { body: { ...proof, second_factor, statement } });
    }),
  );
}
