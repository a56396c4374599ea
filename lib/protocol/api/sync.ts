import * as z from 'zod';
import { base64, count, hash, MAX_COUNT, numeral, uuid } from '../fields';
import { RECORD_STATES } from '../leaf';
import { LIMITS } from '../limits';
import { signedStatement } from '../statement';
import type { Endpoint } from './endpoint';
import { grant, vaultParams } from './vaults';

const position = numeral(0, MAX_COUNT);

const vaultPosition = z.object({
  id: uuid,
  seq: count,
  head_hash: hash,
  log_length: count,
  log_hash: hash,
  record_count: count,
  purged_through: count.describe('Records trashed at or before this sequence number have been purged.'),
  deleted: z.boolean(),
});
export type VaultPosition = z.infer<typeof vaultPosition>;

const signedWrite = z.object({
  id: uuid,
  version: count.describe('The version being replaced; 0 for a new record.'),
  state: z.enum(RECORD_STATES),
  encrypted_data: base64.nullable().describe('Null exactly when the state is `erased`.'),
  attachments: z
    .array(uuid)
    .max(4 * LIMITS.attachmentsPerItem)
    .optional()
    .describe('The files that this version holds. Left out, they stay as they were.'),
});
export type SignedWrite = z.infer<typeof signedWrite>;

/** Says which log and head a vault has reached, so that the device that wrote them needn't ask. */
export const liveEvent = z.object({ vault: uuid, seq: count, log_length: count });
export type LiveEvent = z.infer<typeof liveEvent>;

/** The server sends something at least this often, so a longer silence means a dead connection. */
export const HEARTBEAT_MS = 25_000;

export const syncApi = {
  watch: {
    method: 'GET',
    path: '/api/events',
    summary: 'Hear of changes as they happen',
    description:
      'Server-sent events. Each has the data `{vault, seq, log_length}`, for any vault of the account. Sync once the ' +
      'stream is open, since nothing is replayed. It ends when the sign-in does.',
    access: 'account',
    gives: 'text/event-stream',
    errors: ['unavailable', 'too_many_requests'],
  },
  listPositions: {
    method: 'GET',
    path: '/api/sync',
    summary: 'Ask where each password vault stands',
    description: 'It includes the hidden account vault, and deleted vaults, whose logs prove the deletion.',
    access: 'account',
    bulk: true,
    response: z.object({ data: z.array(vaultPosition) }),
  },
  pull: {
    method: 'GET',
    path: '/api/vaults/{id}/sync',
    summary: 'Get the records written after a sequence number',
    description:
      'A page is a 4-byte length, that much JSON (`next_cursor`, `head`, `log_length`), and then for each record its ' +
      'leaf, sequence number, length and ciphertext. ' +
      'A record that changes between two pages comes again. The last page carries the head, read in the same ' +
      'snapshot, so all the pages together are the vault as of that head.',
    access: 'vault',
    bulk: true,
    params: vaultParams,
    query: z.object({ after: position, cursor: z.string().max(100).optional() }),
    gives: 'application/octet-stream',
  },
  commit: {
    method: 'POST',
    path: '/api/vaults/{id}/sync',
    summary: 'Write up to 1,000 records under the next head',
    description: 'Sending a committed head again succeeds and changes nothing.',
    access: 'vault',
    bulk: true,
    params: vaultParams,
    body: z.object({ head: signedStatement, records: z.array(signedWrite).min(1).max(LIMITS.recordsPerWrite) }),
    errors: ['invalid_statement', 'head_conflict', 'version_conflict', 'quota_exceeded'],
  },
  listHeads: {
    method: 'GET',
    path: '/api/vaults/{id}/heads',
    summary: 'Get up to 1,000 heads after a sequence number',
    access: 'vault',
    bulk: true,
    params: vaultParams,
    query: z.object({ after: position }),
    response: z.object({ data: z.array(signedStatement) }),
  },
  readLog: {
    method: 'GET',
    path: '/api/vaults/{id}/log',
    summary: "Get the membership log and the caller's key grant",
    access: 'vault',
    bulk: true,
    params: vaultParams,
    response: z.object({ data: z.array(signedStatement), encrypted_key: grant.nullable() }),
  },
  appendLog: {
    method: 'POST',
    path: '/api/vaults/{id}/log',
    summary: 'Add an entry to the membership log',
    access: 'vault',
    bulk: true,
    params: vaultParams,
    body: z.object({
      entry: signedStatement,
      grants: z
        .array(z.object({ member_id: uuid, encrypted_key: grant }))
        .max(5000)
        .default([])
        .describe('With a rotation: the new key for exactly the members that the log lists.'),
    }),
    errors: ['invalid_statement', 'head_conflict'],
  },
} as const satisfies Record<string, Endpoint>;
