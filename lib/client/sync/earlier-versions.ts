import { equalBytes } from '@/lib/crypto/bytes';
import { fromBase64 } from '@/lib/crypto/encoding';
import { sha256 } from '@/lib/crypto/hash';
import type { Document } from '@/lib/items/document';
import { recordApi } from '@/lib/protocol/api/records';
import { leafId, leafPreviousHash, leafVersion, type Leaf } from '@/lib/protocol/leaf';
import type { Connection } from '../transport/connection';
import { tampered } from './alarms';
import { openFrame } from './open-frame';
import type { VaultAccess } from './vault-access';

/** Newest first. Each leaf holds the hash of the one before, so the signed head vouches for all of them. */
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
      const leaf = fromBase64(record.leaf ?? '');
      if (!equalBytes(await sha256(leaf), leafPreviousHash(later)))
        throw tampered("The server's history of this item fails verification.");
      const sealed = record.encrypted_data === null ? null : fromBase64(record.encrypted_data);
      const { document } = await openFrame(access, params.rid, { leaf, seq: 0, sealed });
      if (document) yield { version: leafVersion(leaf), document };
      later = leaf;
    }
    if (next_cursor === null || data.length === 0) return;
  }
}
