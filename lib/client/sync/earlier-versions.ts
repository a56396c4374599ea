import { equalBytes } from '@/lib/crypto/bytes';
import { fromBase64 } from '@/lib/crypto/encoding';
import { sha256 } from '@/lib/crypto/hash';
import type { Document } from '@/lib/items/document';
import { recordApi, type RecordJson } from '@/lib/protocol/api/records';
import { leafId, leafPreviousHash, leafVersion, type Leaf } from '@/lib/protocol/leaf';
import type { Connection } from '../transport/connection';
import { tampered } from './alarms';
import { openFrame } from './open-frame';
import type { VaultAccess } from './vault-access';

/** Each leaf holds the hash of the one before, so the signed head vouches for all of them. */
async function openBefore(access: VaultAccess, later: Leaf, record: RecordJson): Promise<[Leaf, Document | undefined]> {
  const leaf = fromBase64(record.leaf ?? '');
  if (!equalBytes(await sha256(leaf), leafPreviousHash(later)))
    throw tampered("The server's history of this item fails verification.");
  const sealed = record.encrypted_data === null ? null : fromBase64(record.encrypted_data);
  return [leaf, (await openFrame(access, leafId(later), { leaf, seq: 0, sealed })).document ?? undefined];
}

/** Newest first. */
export async function* earlierVersions(
  connection: Connection,
  access: VaultAccess,
  newest: Leaf,
): AsyncGenerator<{ version: number; document: Document }> {
  const params = { id: access.membership.vaultId, rid: leafId(newest) };
  for (let later = newest; leafVersion(later) > 1;) {
    const { data, next_cursor } = await connection.call(recordApi.listHistory, {
      params,
      query: { cursor: leafVersion(later) },
    });
    for (const record of data) {
      const [leaf, document] = await openBefore(access, later, record);
      if (document) yield { version: leafVersion(leaf), document };
      later = leaf;
    }
    if (next_cursor === null || data.length === 0) return;
  }
}

/** The same for all the records in `newest`, by their ids, in a few requests. */
export async function* vaultHistory(
  connection: Connection,
  access: VaultAccess,
  newest: ReadonlyMap<string, Leaf>,
): AsyncGenerator<{ id: string; document: Document }> {
  const reached = new Map(newest);
  const params = { id: access.membership.vaultId };
  for (let cursor: string | undefined; ;) {
    const { data, next_cursor } = await connection.call(recordApi.listVaultHistory, { params, query: { cursor } });
    for (const record of data) {
      const later = reached.get(record.id);
      // Another device may have written since.
      if (!later || record.version >= leafVersion(later)) continue;
      const [leaf, document] = await openBefore(access, later, record);
      if (document) yield { id: record.id, document };
      reached.set(record.id, leaf);
    }
    if (next_cursor === null || next_cursor === cursor || data.length === 0) return;
    cursor = next_cursor;
  }
}
