import * as z from 'zod';
import { SPARE_BYTES } from '@/lib/crypto/account-seals';
import { base64Of, line, uuid } from '../fields';
import { currentAuthKey, email, key, newAccount, tokens, wrappedAccountKey } from './auth';
import type { Endpoint } from './endpoint';

const proof = z.object({ current_auth_key: currentAuthKey });

export const duressApi = {
  draftDecoy: {
    method: 'POST',
    path: '/api/account/duress/draft',
    summary: 'Make an empty decoy account, and get tokens to fill it',
    access: 'account',
    body: proof.extend({ decoy: newAccount }),
    status: 201,
    response: tokens,
    errors: ['wrong_password', 'invalid_statement', 'already_exists', 'too_many_requests'],
  },
  setDuress: {
    method: 'PUT',
    path: '/api/account/duress',
    summary: 'Give the drafted decoy its password',
    description: 'It replaces any earlier decoy, and no passkey unlocks any more. No route tells whether one is set.',
    access: 'account',
    body: proof.extend({
      account_id: uuid,
      auth_key: key,
      wrapped_account_key: wrappedAccountKey,
      spare: base64Of(SPARE_BYTES),
      sos: z.object({ email, message: line(500).optional() }).optional(),
    }),
    errors: ['wrong_password', 'not_found', 'too_many_requests'],
  },
  clearDuress: {
    method: 'DELETE',
    path: '/api/account/duress',
    summary: 'Remove any duress password, and its decoy',
    access: 'account',
    body: proof,
    errors: ['wrong_password', 'too_many_requests'],
  },
} as const satisfies Record<string, Endpoint>;
