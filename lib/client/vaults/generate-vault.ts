import { fromBase64, toBase64 } from '@/lib/crypto/encoding';
import { deriveReceivingKey, wrapVaultKey } from '@/lib/crypto/grant';
import { FORMAT } from '@/lib/crypto/purpose';
import { Secret, type VaultKey } from '@/lib/crypto/secret';
import { deriveGeneration, sealVaultName } from '@/lib/crypto/vault-key';
import type { SignedVault } from '@/lib/protocol/api/vaults';
import { signHead } from '@/lib/protocol/head';
import { RIGHTS, type FirstEntry } from '@/lib/protocol/log-entry';
import { currentGeneration, startMembership } from '@/lib/protocol/membership';
import { signStatement, type SignedStatement } from '@/lib/protocol/statement';
import { emptyBucketHashes, rootOf } from '@/lib/protocol/tree';
import type { Identity } from '../account/identity';

/** A new key, the first entry of the log, the first head, and the creator's own grant. */
export async function generateVault(identity: Identity, kind: FirstEntry['kind'], name: string): Promise<SignedVault> {
  const key = Secret.generate('vault');
  const generation = await deriveGeneration(key);
  const receivingKey = await deriveReceivingKey(identity.seeds.receiving);
  const entry = await signStatement('log-entry', identity.keys, {
    format: FORMAT,
    action: 'create',
    kind,
    creator: {
      id: identity.id,
      signing_key: toBase64(identity.keys.publicKey),
      receiving_key: toBase64(receivingKey),
      rights: [...RIGHTS],
    },
    generation,
    name: toBase64(await sealVaultName(key, name)),
  } satisfies FirstEntry);
  return signedVaultOf(identity, entry, key);
}

/** What the server needs to store an empty vault with this first entry and key. */
export async function signedVaultOf(identity: Identity, entry: SignedStatement, key: VaultKey): Promise<SignedVault> {
  const membership = await startMembership(entry);
  const receivingKey = fromBase64(membership.creator.receiving_key);
  const subject = { vaultId: membership.vaultId, memberId: identity.id, generation: currentGeneration(membership) };
  return {
    entry,
    head: await signHead(identity, membership, null, await rootOf(emptyBucketHashes())),
    encrypted_key: toBase64(await wrapVaultKey(receivingKey, subject, key)),
  };
}
