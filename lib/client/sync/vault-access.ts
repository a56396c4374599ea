import { fromBase64, toBase64 } from '@/lib/crypto/encoding';
import { unwrapVaultKey } from '@/lib/crypto/grant';
import type { VaultKey } from '@/lib/crypto/secret';
import { openVaultName, unwrapEarlierKey } from '@/lib/crypto/vault-key';
import { syncApi } from '@/lib/protocol/api/sync';
import { currentGeneration, replayLog, sameTip, type Membership } from '@/lib/protocol/membership';
import type { SignedStatement } from '@/lib/protocol/statement';
import type { Identity } from '../account/identity';
import { asTampering, tampered } from './alarms';
import type { SyncContext } from './context';

/** A vault's verified membership, and its keys by generation. */
export interface VaultAccess {
  membership: Membership;
  keys: ReadonlyMap<string, VaultKey>;
}

export interface VerifiedLog {
  entries: SignedStatement[];
  /** The state after each entry. */
  states: Membership[];
  membership: Membership;
  grant: string | null;
}

export function newestKey({ membership, keys }: VaultAccess): VaultKey {
  const key = keys.get(currentGeneration(membership));
  if (!key) throw new Error("The vault's newest key is missing.");
  return key;
}

/** Anyone can grant a key to this account, so a vault counts only if the account's own key signed its first entry. */
function isOwn(
  { id, keys, earlier }: Identity,
  states: Membership[],
  { creator, vaultId, deleted }: Membership,
): boolean {
  if (creator.id !== id) return false;
  if (creator.signing_key === toBase64(keys.publicKey)) return true;
  const handedOver = earlier?.vaults[vaultId];
  if (handedOver) return sameTip(states[handedOver.length - 1]?.tip ?? null, handedOver);
  return deleted && (earlier?.keys.some(({ signingKey }) => signingKey === creator.signing_key) ?? false);
}

export async function fetchLog({ connection, identity }: SyncContext, id: string): Promise<VerifiedLog> {
  const { data, encrypted_key } = await connection.call(syncApi.readLog, { params: { id } });
  const states = await replayLog(data).catch(asTampering);
  const membership = states.at(-1);
  if (membership?.vaultId !== id) throw tampered("The membership log is not this vault's.");
  if (!isOwn(identity, states, membership)) throw tampered('This account neither created nor accepted it.');
  return { entries: data, states, membership, grant: encrypted_key };
}

/** Opens the newest key, and through it each earlier one. */
export async function openAccess(
  { identity }: SyncContext,
  { membership, grant }: VerifiedLog,
): Promise<VaultAccess & { name: string }> {
  if (grant === null) throw tampered('Its key is missing.');
  const subject = { vaultId: membership.vaultId, memberId: identity.id, generation: currentGeneration(membership) };
  const newest = await unwrapVaultKey(identity.seeds.receiving, subject, fromBase64(grant)).catch(asTampering);
  // The log is signed, so a name or a wrap that won't open is a member's mistake, and must not stop the vault.
  const name = await openVaultName(newest, fromBase64(membership.sealedName)).catch(() => 'Unnamed vault');
  const keys = new Map<string, VaultKey>();
  let key: VaultKey | undefined = newest;
  let wrapped: string | null = null;
  for (const generation of membership.generations.toReversed()) {
    if (wrapped !== null)
      key = await unwrapEarlierKey(key, generation.name, fromBase64(wrapped)).catch(() => undefined);
    if (!key) break;
    keys.set(generation.name, key);
    wrapped = generation.earlierKey;
  }
  return { membership, keys, name };
}
