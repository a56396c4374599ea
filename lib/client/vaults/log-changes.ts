import { fromBase64, toBase64 } from '@/lib/crypto/encoding';
import { wrapVaultKey } from '@/lib/crypto/grant';
import { FORMAT } from '@/lib/crypto/purpose';
import { Secret } from '@/lib/crypto/secret';
import { deriveGeneration, sealVaultName, wrapEarlierKey } from '@/lib/crypto/vault-key';
import { syncApi } from '@/lib/protocol/api/sync';
import type { LaterEntry, LogChange } from '@/lib/protocol/log-entry';
import { signStatement, type SignedStatement } from '@/lib/protocol/statement';
import type { SyncContext } from '../sync/context';
import type { Replica } from '../sync/replica';
import { newestKey } from '../sync/vault-access';

export function signChange(
  { identity }: SyncContext,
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
export async function sendRotation(context: SyncContext, replica: Replica): Promise<void> {
  const access = await replica.access();
  const key = Secret.generate('vault');
  const generation = await deriveGeneration(key);
  const entry = await signChange(context, replica, {
    action: 'rotate',
    generation,
    earlier_key: toBase64(await wrapEarlierKey(key, newestKey(access))),
    name: toBase64(await sealVaultName(key, replica.name)),
  });
  const grants = await Promise.all(
    access.membership.members.map(async ({ id, receiving_key }) => {
      const subject = { vaultId: replica.id, memberId: id, generation };
      return { member_id: id, encrypted_key: toBase64(await wrapVaultKey(fromBase64(receiving_key), subject, key)) };
    }),
  );
  await context.connection.call(syncApi.appendLog, { params: { id: replica.id }, body: { entry, grants } });
}
