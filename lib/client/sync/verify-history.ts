import { syncApi } from '@/lib/protocol/api/sync';
import { follows, verifyHead, type Head } from '@/lib/protocol/head';
import type { Tip } from '@/lib/protocol/log-entry';
import { sameTip, type Membership } from '@/lib/protocol/membership';
import type { SignedStatement } from '@/lib/protocol/statement';
import { asTampering, diverged, tampered } from './alarms';
import type { SyncContext } from './context';

/** The newest head and log entry that a device has verified. */
export interface Seen {
  head: Tip;
  logTip: Tip;
}

const OLDER = 'The server has an older version than this device has seen.';
const FORKED = "The server's history is not the one that this device has seen.";

export function checkNotBehind(server: { seq: number; log_length: number }, seen: Seen): void {
  if (server.seq < seen.head.length || server.log_length < seen.logTip.length) throw diverged(OLDER);
}

/** The log must go on from the entry that was seen, and no new entry may claim to precede the head that was seen. */
export function checkLogExtends(states: readonly Membership[], seen: Seen): void {
  if (states.length < seen.logTip.length) throw diverged(OLDER);
  const named = states[seen.logTip.length]?.after;
  const precedes = named && named.length <= seen.head.length && !sameTip(named, seen.head);
  if (precedes || !sameTip(states[seen.logTip.length - 1]?.tip ?? null, seen.logTip)) throw diverged(FORKED);
}

/**
 * Verifies the newest head, and that an unbroken chain of valid heads leads to it from the one that was seen. Also
 * gives the receipts in this account's own heads along that chain.
 */
export async function verifyNewestHead(
  { connection, identity }: SyncContext,
  signed: SignedStatement,
  states: readonly Membership[],
  seen: Tip | undefined,
): Promise<{ head: Head; receipts: string[] }> {
  const verify = (each: SignedStatement): Promise<Head> => verifyHead(each, states).catch(asTampering);
  const newest = await verify(signed);
  if ((states.at(-1)?.after?.length ?? 0) > newest.seq)
    throw tampered('Its log names a write that the server leaves out.');
  if (!seen || sameTip(newest.tip, seen)) return { head: newest, receipts: [] };
  if (newest.seq < seen.length) throw diverged(OLDER);

  const receipts: string[] = [];
  let reached = seen;
  const step = (head: Head): void => {
    if (!follows(head, reached)) throw diverged(FORKED);
    if (head.receipt && head.signer === identity.id) receipts.push(head.receipt);
    reached = head.tip;
  };
  while (reached.length < newest.seq - 1) {
    const request = { params: { id: newest.vault }, query: { after: reached.length } };
    const between = (await connection.call(syncApi.listHeads, request)).data.slice(0, newest.seq - 1 - reached.length);
    if (between.length === 0) throw tampered('The server leaves out part of its history.');
    (await Promise.all(between.map(verify))).forEach(step);
  }
  step(newest);
  return { head: newest, receipts };
}
