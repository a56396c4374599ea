import { deepEqual } from '@/lib/items/plain-data';
import { laterEntry, type LaterEntry, type LogChange } from '@/lib/protocol/log-entry';
import { mayOwn, mayWrite, memberOf, replayLog, type Membership } from '@/lib/protocol/membership';
import { parseStatement, type SignedStatement } from '@/lib/protocol/statement';
import type { SyncContext } from '../sync/context';
import { MissingPartError } from '../sync/stored-parts';
import { readTombstone } from '../sync/tombstones';

/** The log as this device last verified it. Undefined if the local store has lost it. */
export async function ownLog({ documents, store }: SyncContext, id: string): Promise<SignedStatement[] | undefined> {
  const known = documents.replica(id);
  if (!known) return readTombstone(store, id);
  return known.log().catch((error: unknown) => {
    if (error instanceof MissingPartError) return undefined;
    throw error;
  });
}

/** The entries that only one of two logs of a vault has. */
export interface Fork {
  lost: LaterEntry[];
  theirs: LaterEntry[];
}

export function forkOf(own: SignedStatement[], server: SignedStatement[]): Fork {
  let shared = 1;
  while (shared < own.length && own[shared]?.statement === server[shared]?.statement) shared++;
  const rest = (log: SignedStatement[]): LaterEntry[] =>
    log.slice(shared).map((entry) => parseStatement(laterEntry, entry));
  return { lost: rest(own), theirs: rest(server) };
}

const subjectOf = (change: LogChange): string | undefined =>
  change.action === 'set-member' ? change.member.id : change.action === 'remove-member' ? change.id : undefined;

/** The lost changes to members that the server's log still lacks. A removal on either side wins. */
export function lostMemberChanges({ lost, theirs }: Fork, server: Membership): LogChange[] {
  const lastOf = (entries: LaterEntry[]): Map<string | undefined, LogChange> =>
    new Map(entries.map(({ change }) => [subjectOf(change), change]));
  const changedThere = lastOf(theirs);
  const missing = [...lastOf(lost)].filter(([id, change]) => {
    if (id === undefined) return false;
    if (change.action !== 'set-member') return memberOf(server, id) !== undefined;
    return !changedThere.has(id) && !deepEqual(memberOf(server, id), change.member);
  });
  // A new owner has to be in place before the old one goes.
  return missing
    .map(([, change]) => change)
    .sort((a, b) => Number(a.action !== 'set-member') - Number(b.action !== 'set-member'));
}

/** Names a repair entry: no two follow the same entry and name the same heads. */
export const repairKey = ({ previous, head, change }: LaterEntry): string =>
  JSON.stringify([previous.hash, head.hash, change]);

/**
 * A device follows another's repair by itself if it has not met that repair before, if the signer is a writer in the
 * device's own membership, and if following it would undo no change to the members that the device has seen.
 */
export async function mayFollow(
  own: SignedStatement[],
  fork: Fork,
  server: Membership,
  met: string[],
): Promise<boolean> {
  const trusted = (await replayLog(own)).at(-1) as Membership;
  const repaired = fork.theirs.some((entry) => {
    const signer = memberOf(trusted, entry.signer);
    const sameKey = signer?.signing_key === memberOf(server, entry.signer)?.signing_key;
    return (
      entry.change.action === 'repair' &&
      !met.includes(repairKey(entry)) &&
      sameKey &&
      (mayWrite(signer) || mayOwn(signer))
    );
  });
  return repaired && lostMemberChanges(fork, server).length === 0;
}
