import * as z from 'zod';
import { chunkCount } from '@/lib/crypto/attachment';
import { base64Length } from '@/lib/crypto/encoding';
import { KEY_BYTES } from '@/lib/crypto/secret';
import { base64, base64Of, count, listOf, numeral, time, uuid } from '../fields';
import { LINK_LIMITS } from '../limits';
import type { Endpoint } from './endpoint';

const params = z.object({ lid: uuid.describe("The link's id.") });
const chunkParams = params.extend({ position: numeral(0, chunkCount(LINK_LIMITS.fileBytes) - 1) });
const secret = base64Of(KEY_BYTES);

/** The contents with their padding and envelope. */
const SEALED_BYTES = LINK_LIMITS.contentsBytes + 128 * 1024;

export const LINK_ENDINGS = ['used', 'expired', 'revoked', 'blocked'] as const;
export type LinkEnding = (typeof LINK_ENDINGS)[number];

const link = z.object({
  id: uuid,
  vault_id: uuid.nullable(),
  state: z.enum(['open', 'uploading', ...LINK_ENDINGS]),
  passphrase: z.boolean(),
  views: count,
  max_views: count.nullable(),
  wrong_tries: count,
  expires_at: time,
  created_at: time,
});
export type LinkJson = z.infer<typeof link>;

export const shareLinkApi = {
  createShareLink: {
    method: 'POST',
    path: '/api/share-links',
    summary: 'Make a share link',
    description: 'With `file_size`, send the chunks next: the link opens once all are there.',
    access: 'account',
    sensitive: true,
    body: z.object({
      id: uuid,
      vault_id: uuid.optional().describe('The vault of the item that is shared. The link ends with it.'),
      token: secret,
      proof: secret,
      passphrase: z.boolean(),
      sealed: base64.refine((text) => base64Length(text) <= SEALED_BYTES, 'must have at most 2 MB'),
      file_size: count.max(LINK_LIMITS.fileBytes, 'a file may have at most 100 MB').optional(),
      expires_in: z.number().int().min(LINK_LIMITS.leastSeconds).max(LINK_LIMITS.mostSeconds).describe('In seconds.'),
      max_views: z.number().int().min(1).max(LINK_LIMITS.views).nullable().describe('Null for any number.'),
    }),
    status: 201,
    response: link,
    errors: ['quota_exceeded', 'already_exists', 'not_found'],
  },
  putShareChunk: {
    method: 'PUT',
    path: '/api/share-links/{lid}/chunks/{position}',
    summary: "Store one sealed chunk of a link's file",
    access: 'account',
    bulk: true,
    params: chunkParams,
    takes: 'application/octet-stream',
    errors: ['not_found'],
  },
  listShareLinks: {
    method: 'GET',
    path: '/api/share-links',
    summary: 'List your share links, newest first',
    access: 'account',
    query: z.object({ cursor: uuid.optional() }),
    response: listOf(link),
  },
  revokeShareLink: {
    method: 'DELETE',
    path: '/api/share-links/{lid}',
    summary: 'Revoke a share link, and stop its downloads',
    access: 'account',
    params,
    errors: ['not_found'],
  },
  peekShare: {
    method: 'POST',
    path: '/api/share/{lid}/peek',
    summary: 'Ask what opening a link takes',
    description: 'It uses nothing up. An unknown link, an ended one and a wrong `token` get the same 404.',
    access: 'public',
    params,
    body: z.object({ token: secret }),
    response: z.object({
      passphrase: z.boolean(),
      file_size: count.nullable(),
      views_left: count.nullable(),
      expires_at: time,
    }),
    errors: ['not_found'],
  },
  openShare: {
    method: 'POST',
    path: '/api/share/{lid}/open',
    summary: 'Use one view of a link',
    description: 'A wrong `proof` uses a try instead. With a file, `ticket` fetches its chunks for an hour.',
    access: 'public',
    params,
    body: z.object({ token: secret, proof: secret }),
    response: z.object({ sealed: base64, ticket: secret.nullable(), views_left: count.nullable() }),
    errors: ['not_found', 'wrong_password'],
  },
  getShareChunk: {
    method: 'POST',
    path: '/api/share/{lid}/chunks/{position}',
    summary: "Get one sealed chunk of a link's file",
    access: 'public',
    bulk: true,
    params: chunkParams,
    body: z.object({ ticket: secret }),
    gives: 'application/octet-stream',
    errors: ['not_found'],
  },
  finishShare: {
    method: 'POST',
    path: '/api/share/{lid}/finish',
    summary: 'Give a ticket back, so that the file of a used link can go',
    access: 'public',
    params,
    body: z.object({ ticket: secret }),
    errors: ['not_found'],
  },
} as const satisfies Record<string, Endpoint>;
