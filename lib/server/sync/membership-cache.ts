import { toBase64 } from '@/lib/crypto/encoding';
import { StrongroomError } from '@/lib/protocol/errors';
import type { Tip } from '@/lib/protocol/log-entry';
import { replayLog, type Membership } from '@/lib/protocol/membership';
import type { SignedStatement } from '@/lib/protocol/statement';
import type { Transaction } from '../db/client';
import type { Vault } from '../db/generated/client';

const MOST_CACHED = 2000;

/** By the hash of the log's tip, which fixes the whole log, so an entry can't go stale. */
const cache = new Map<string, Membership>();

export const headTipOf = (vault: Vault): Tip => ({
  length: vault.seq,
  hash: toBase64(vault.headHash ?? new Uint8Array()),
});

export function readEntries(tx: Transaction, vaultId: string): Promise<SignedStatement[]> {
  return tx.logEntry.findMany({
    where: { vaultId },
    orderBy: { position: 'asc' },
    select: { statement: true, signature: true },
  });
}

export function remember(state: Membership): Membership {
  cache.delete(state.tip.hash);
  cache.set(state.tip.hash, state);
  for (const oldest of cache.keys()) if (cache.size <= MOST_CACHED || !cache.delete(oldest)) break;
  return state;
}

export async function membershipOf(tx: Transaction, vault: Vault): Promise<Membership> {
  const cached = vault.logHash && cache.get(toBase64(vault.logHash));
  const state = cached ?? (await replayLog(await readEntries(tx, vault.id))).at(-1);
  if (!state) throw new Error('A signed vault has no log.');
  return remember(state);
}

export const headConflict = (vault: Vault): StrongroomError =>
  new StrongroomError('head_conflict', 'The vault has changed. Sync, then write again.', { current_seq: vault.seq });

export function requireSigned({ signed }: { signed: boolean }): void {
  if (!signed) throw new StrongroomError('invalid_request', 'id: an app vault has no heads and no log');
}
