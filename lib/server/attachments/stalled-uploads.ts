import { CHUNK_BYTES } from '@/lib/crypto/attachment';
import type { Transaction } from '../db/client';

/** An upload that stopped halfway is never resumed, and nobody can see it to remove it. Null means every account's. */
export async function dropStalledUploads(tx: Transaction, accountId: string | null): Promise<void> {
  await tx.$executeRaw`
    DELETE FROM attachments
    WHERE NOT linked AND (${accountId}::uuid IS NULL OR account_id = ${accountId}::uuid)
      AND touched_at < now() - interval '5 minutes'
      AND (SELECT count(*) FROM attachment_chunks WHERE attachment_id = id) * ${CHUNK_BYTES}::int < size`;
}
