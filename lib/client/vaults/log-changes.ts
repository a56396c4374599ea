import { fromBase64, toBase64 } from '@/lib/crypto/encoding';
import { wrapVaultKey } from '@/lib/crypto/grant';
import { FORMAT } from '@/lib/crypto/purpose';
import { Secret } from '@/lib/crypto/secret';
import { deriveGeneration, sealVaultName, wrapEarlierKey } from '@/lib/crypto/vault-key';
import { syncApi } from '@/lib/protocol/api/sync';
import type { LaterEntry, LogChange } from '@/lib/protocol/log-entry';
import { signStatement, type SignedStatement } from '@/lib/protocol/statement';
import type { Identity } from '../account/identity';
import type { SyncContext } from '../sync/context';
import type { Replica } from '../sync/replica';
import { newestKey, type VaultAccess } from '../sync/vault-access';

export function signChange(
  { identity }: Pick<SyncContext, 'identity'>,
  replica: Pick<Replica, 'id' | 'head' | 'logTip'>,
  change: LogChange,
): Promise<SignedStatement> {
  return signStatement('log-entry', identity.keys, {
    format: FORMAT,
    vault: replica.id,
    previous: replica.logTip,
    head: replica.head,
    signer: identity.id,
    change,
  } satisfies LaterEntry);
}

/** One entry and one grant a member. No record is touched, so a rotation that fails loses nothing. */
export async function prepareRotation(
  identity: Identity,
  { id: vaultId, head, name }: Replica,
  access: VaultAccess,
): Promise<{ entry: SignedStatement; grants: { member_id: string; encrypted_key: string }[] }> {
  const key = Secret.generate('vault');
  const generation = await deriveGeneration(key);
  const entry = await signChange(
    { identity },
    { id: vaultId, head, logTip: access.membership.tip },
    {
      action: 'rotate',
      generation,
      earlier_key: toBase64(await wrapEarlierKey(key, newestKey(access))),
      name: toBase64(await sealVaultName(key, name)),
    },
  );
  const grants = await Promise.all(
    access.membership.members.map(async ({ id, receiving_key }) => {
      const subject = { vaultId, memberId: id, generation };
      return { member_id: id, encrypted_key: toBase64(await wrapVaultKey(fromBase64(receiving_key), subject, key)) };
    }),
  );
  return { entry, grants };
}

export async function sendRotation(
  { identity, connection }: Pick<SyncContext, 'identity' | 'connection'>,
  replica: Replica,
): Promise<void> {
  const body = await prepareRotation(identity, replica, await replica.access());
  await connection.call(syncApi.appendLog, { params: { id: replica.id }, body });
}
