import type { accountApi } from '@/lib/protocol/api/account';
import type { ResponseOf } from '@/lib/protocol/api/endpoint';
import { StrongroomError } from '@/lib/protocol/errors';
import type { Caller } from '../auth/authenticate';
import { config } from '../config/config';
import { db, type Transaction } from '../db/client';
import type { Vault } from '../db/generated/client';

type Usage = ResponseOf<typeof accountApi.getUsage>;

/** A file that only history still holds doesn't count: it is kept while there is room. */
export async function usageOf(tx: Transaction, accountId: string): Promise<Usage> {
  const [used] = await tx.$queryRaw<Omit<Usage, 'quota_bytes'>[]>`
    SELECT
      (SELECT coalesce(sum(record_bytes), 0) FROM vaults WHERE creator_id = ${accountId}::uuid)::float8 AS record_bytes,
      (SELECT coalesce(sum(size), 0) FROM attachments WHERE account_id = ${accountId}::uuid AND (
        NOT linked OR EXISTS (SELECT FROM attachment_links WHERE attachment_id = id AND released_at IS NULL)
      ))::float8 AS attachment_bytes`;
  return { quota_bytes: config().quotaBytes, record_bytes: 0, attachment_bytes: 0, ...used };
}

export const getUsage = ({ accountId }: Caller): Promise<Usage> => usageOf(db(), accountId);

const megabytes = (bytes: number): string =>
  `${(bytes / 2 ** 20).toLocaleString('en', { maximumFractionDigits: 1 })} MB`;

export function overQuota({ quota_bytes, record_bytes, attachment_bytes }: Usage, wanted: number): StrongroomError {
  return new StrongroomError(
    'quota_exceeded',
    `There is no room for ${wanted < 2 ** 17 ? 'this' : `${megabytes(wanted)} more`}: the account uses ` +
      `${megabytes(record_bytes + attachment_bytes)} of its ${megabytes(quota_bytes)}. ` +
      'Remove attachments or empty the trash, or ask the operator for more.',
  );
}

/** Files don't count against a password vault's records, so a full quota never keeps a password from being saved. */
export async function checkRoomForRecords(tx: Transaction, vault: Vault, bytes: number): Promise<void> {
  const usage = await usageOf(tx, vault.creatorId);
  const used = usage.record_bytes + (vault.kind === 'app' ? usage.attachment_bytes : 0);
  if (used + bytes > usage.quota_bytes) throw overQuota(usage, bytes);
}
