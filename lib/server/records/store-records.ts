import { StrongroomError } from '@/lib/protocol/errors';
import { config } from '../config/config';
import type { Transaction } from '../db/client';
import type { Vault } from '../db/generated/client';

/** A record's next version. Bytes are in base64. */
export interface RecordWrite {
  id: string;
  type: string;
  version: number;
  /** Null erases the record's history too. */
  data: string | null;
  hmac: string | null;
  leaf: string | null;
  deleted: boolean;
  wasLive: boolean;
}

export const versionConflict = (current: number): StrongroomError =>
  new StrongroomError('version_conflict', `The record has changed; it is at version ${current}.`, {
    current_version: current,
  });

async function keepHistory(tx: Transaction, vaultId: string, writes: RecordWrite[]): Promise<void> {
  const ids = writes.map(({ id }) => id);
  const firstKept = writes.map(({ version, data }) => (data === null ? version : version - config().historyVersions));
  await tx.$executeRaw`
    WITH changed AS (SELECT * FROM unnest(${ids}::uuid[], ${firstKept}::int[]) AS changed (id, first_kept)),
    pruned AS (
      DELETE FROM record_versions USING changed
      WHERE vault_id = ${vaultId}::uuid AND record_id = changed.id AND version < first_kept
    )
    INSERT INTO record_versions (vault_id, record_id, version, type, data, hmac, leaf, updated_at, deleted_at)
    SELECT vault_id, id, version, type, data, hmac, leaf, updated_at, deleted_at FROM records JOIN changed USING (id)
    WHERE vault_id = ${vaultId}::uuid AND data IS NOT NULL AND version >= first_kept`;
}

/** Stores one write under the vault's next sequence number. The caller holds the vault's lock. */
export async function storeRecords(
  tx: Transaction,
  vault: Vault,
  writes: RecordWrite[],
  signed: Partial<Pick<Vault, 'headHash' | 'buckets'>> = {},
): Promise<void> {
  const seq = vault.seq + 1;
  // Strictly later than the write before, whatever the clock does, so that `since` never skips a change.
  const now = new Date(Math.max(Date.now(), vault.updatedAt.getTime() + 1));
  const replaced = writes.filter(({ version }) => version > 1);
  if (replaced.length > 0) await keepHistory(tx, vault.id, replaced);
  await tx.$executeRaw`
    INSERT INTO records (vault_id, id, type, version, seq, data, hmac, leaf, created_at, updated_at, deleted_at)
    SELECT ${vault.id}::uuid, id, type, version, ${seq}::int, decode(data, 'base64'), hmac, decode(leaf, 'base64'),
      at, at, CASE WHEN deleted THEN at END
    FROM json_to_recordset(${JSON.stringify(writes)}::text::json)
        AS given (id uuid, type text, version int, data text, hmac text, leaf text, deleted boolean),
      CAST(${now.toISOString()}::text AS timestamptz) AS at
    ON CONFLICT (vault_id, id) DO UPDATE SET type = excluded.type, version = excluded.version, seq = excluded.seq,
      data = excluded.data, hmac = excluded.hmac, leaf = excluded.leaf, updated_at = excluded.updated_at,
      deleted_at = excluded.deleted_at`;
  const recordCount = writes.reduce((sum, it) => sum + Number(!it.deleted) - Number(it.wasLive), vault.recordCount);
  await tx.vault.updateMany({ where: { id: vault.id }, data: { ...signed, seq, recordCount, updatedAt: now } });
}
