import * as z from 'zod';
import { time, uuid } from '../fields';
import { hint, key, recoveryKit, username, wrappedAccountKey } from './auth';
import type { Endpoint } from './endpoint';

const profile = z.object({
  id: uuid,
  email: z.string(),
  username: z.string().nullable(),
  hint: z.string().nullable(),
  created_at: time,
});

const currentAuthKey = key.describe('Proof of the current master password.');

export const accountApi = {
  getProfile: { method: 'GET', path: '/api/account', summary: 'Get the profile', access: 'account', response: profile },
  updateProfile: {
    method: 'PATCH',
    path: '/api/account',
    summary: 'Change the username or the hint',
    access: 'account',
    body: z.object({ username: username.nullish(), hint: hint.nullish() }),
    response: profile,
    errors: ['already_exists'],
  },
  getUsage: {
    method: 'GET',
    path: '/api/account/usage',
    summary: 'Get how much the account stores',
    access: 'account',
    response: z.object({ quota_bytes: z.number(), record_bytes: z.number(), attachment_bytes: z.number() }),
  },
  changePassword: {
    method: 'PUT',
    path: '/api/account/password',
    summary: 'Change the master password',
    description: 'Every other sign-in ends. The salt stays.',
    access: 'account',
    body: z.object({ current_auth_key: currentAuthKey, auth_key: key, wrapped_account_key: wrappedAccountKey }),
    errors: ['wrong_password', 'too_many_requests'],
  },
  replaceRecoveryKit: {
    method: 'PUT',
    path: '/api/account/recovery-kit',
    summary: 'Replace the recovery kit',
    access: 'account',
    body: z.object({ current_auth_key: currentAuthKey, recovery: recoveryKit }),
    errors: ['wrong_password', 'too_many_requests'],
  },
} as const satisfies Record<string, Endpoint>;
