import * as z from 'zod';
import { WRAPPED_ACCOUNT_KEY_BYTES } from '@/lib/crypto/account-key';
import { RECEIVING_KEY_BYTES } from '@/lib/crypto/grant';
import { SEALED_IDENTITY_BYTES } from '@/lib/crypto/identity';
import { KDF_LEAST, KDF_MOST, SALT_BYTES } from '@/lib/crypto/password';
import { KEY_BYTES } from '@/lib/crypto/secret';
import { SIGNING_KEY_BYTES } from '@/lib/crypto/signature';
import { base64, base64Of, count, line, uuid } from '../fields';
import { LIMITS } from '../limits';
import { signedStatement } from '../statement';
import type { Endpoint } from './endpoint';
import { passkeyAssertion, passkeyRequest, secondFactor } from './passkey-fields';
import { signedVault } from './vaults';

export const key = base64Of(KEY_BYTES);
export const wrappedAccountKey = base64Of(WRAPPED_ACCOUNT_KEY_BYTES);

export const email = line(LIMITS.emailLength).regex(/^[^\s@]+@[^\s@]+$/, 'must be an email address');
export const username = line(LIMITS.usernameLength).regex(
  /^[\p{L}\p{M}\p{N}._-]+$/u,
  'may hold only letters, digits, dots, dashes and underscores',
);
export const hint = line(LIMITS.hintLength);
export const login = line(LIMITS.emailLength).describe('The email address or the username, in any letter case.');

export const linkToken = z.string().max(100).describe("From a mailed link's fragment.");

/** The form in which email addresses and usernames are stored and compared. */
export const foldLogin = (text: string): string => text.trim().normalize('NFKC').toLowerCase();

/** A device checks the range itself, so that it can say what the server asked for. */
export const kdf = z.object({ salt: base64, memory_kib: count, passes: count });
export type Kdf = z.infer<typeof kdf>;

export const allowedKdf = z.object({
  salt: base64Of(SALT_BYTES),
  memory_kib: count.min(KDF_LEAST.memoryKib).max(KDF_MOST.memoryKib),
  passes: count.min(KDF_LEAST.passes).max(KDF_MOST.passes),
});

export const recoveryKit = z.object({ auth_key: key, wrapped_account_key: wrappedAccountKey });

export const device = z.object({
  name: line(LIMITS.deviceNameLength),
  cookie: z.boolean().default(false).describe('Deliver the refresh token as an HttpOnly cookie, not in the body.'),
});

export const tokens = z.object({
  access_token: z.string(),
  expires_in: count.describe('Seconds.'),
  refresh_token: z.string().nullable().describe('Null where it went into the cookie.'),
});
export type Tokens = z.infer<typeof tokens>;

export const signedIn = tokens.extend({
  email: z.string(),
  kdf,
  wrapped_account_key: wrappedAccountKey,
  sealed_identity: base64Of(SEALED_IDENTITY_BYTES),
  sealed_earlier_keys: base64.nullable().describe('The keys that the account has replaced.'),
});
export type SignedIn = z.infer<typeof signedIn>;

const refreshToken = z.string().max(200).optional().describe('Leave it out to use the cookie.');

export const currentAuthKey = key.describe('Proof of the current master password.');

export const fullProof = z.object({
  current_auth_key: currentAuthKey,
  second_factor: secondFactor
    .optional()
    .describe('Needed if the account has one, unless this sign-in is under 15 minutes old.'),
});
export const FULL_PROOF_ERRORS = [
  'wrong_password',
  'second_factor_required',
  'wrong_second_factor',
  'too_many_requests',
] as const;

export const publicIdentity = {
  signing_key: base64Of(SIGNING_KEY_BYTES),
  receiving_key: base64Of(RECEIVING_KEY_BYTES),
  sealed_identity: base64Of(SEALED_IDENTITY_BYTES),
};

/** All of a new account that doesn't depend on its password. */
export const newAccount = z.object({
  account_id: uuid,
  ...publicIdentity,
  recovery: recoveryKit,
  account_vault: signedVault,
  first_vault: signedVault,
});
export type NewAccount = z.infer<typeof newAccount>;

const resumeKey = z.object({ key });

export const authApi = {
  register: {
    method: 'POST',
    path: '/api/auth/register',
    summary: 'Create an account',
    description: 'Every key is made on the device. The account, its hidden vault and its first vault appear together.',
    access: 'public',
    challenge: true,
    body: newAccount.extend({
      email,
      username: username.optional(),
      hint: hint.optional(),
      invitation: linkToken.optional(),
      kdf: allowedKdf,
      auth_key: key,
      wrapped_account_key: wrappedAccountKey,
      device,
    }),
    status: 201,
    response: signedIn,
    errors: ['forbidden', 'not_found', 'already_exists', 'invalid_statement', 'too_many_requests'],
  },
  prelogin: {
    method: 'POST',
    path: '/api/auth/prelogin',
    summary: 'Get the key-derivation settings',
    description: 'An unknown account gets a salt as well, the same one every time.',
    access: 'public',
    body: z.object({ login }),
    response: z.object({ kdf }),
  },
  login: {
    method: 'POST',
    path: '/api/auth/login',
    summary: 'Sign in',
    access: 'public',
    description:
      '`second_factor_required` comes with `totp` and `passkey`, which say what can be sent as `second_factor`.',
    body: z.object({
      login,
      auth_key: key,
      device,
      second_factor: secondFactor.optional(),
      undelete: z.boolean().optional().describe('Restore the account if it is deleted and not yet purged.'),
    }),
    response: signedIn,
    errors: [
      'wrong_credentials',
      'second_factor_required',
      'wrong_second_factor',
      'account_deleted',
      'challenge_required',
      'too_many_requests',
    ],
  },
  startPasskeySignIn: {
    method: 'POST',
    path: '/api/auth/passkey/start',
    summary: 'Get a challenge for signing in with a passkey alone',
    access: 'public',
    response: passkeyRequest,
  },
  finishPasskeySignIn: {
    method: 'POST',
    path: '/api/auth/passkey/finish',
    summary: 'Sign in with a passkey that unlocks',
    access: 'public',
    body: z.object({ passkey: passkeyAssertion, device }),
    response: signedIn.extend({ passkey_wrapped_key: wrappedAccountKey }),
    errors: ['wrong_credentials'],
  },
  listRevocations: {
    method: 'GET',
    path: '/api/auth/revocations',
    summary: 'Ask whether this device was revoked',
    description:
      "The device is the one whose token is in `X-Strongroom-Device`. It wipes only on its own account's signature.",
    access: 'public',
    response: z.object({ data: z.array(signedStatement) }),
  },
  refresh: {
    method: 'POST',
    path: '/api/auth/refresh',
    summary: 'Trade a refresh token for new tokens',
    description:
      'Sending a token again is safe until its successor has been used. After that it is reuse, and ends the sign-in.',
    access: 'public',
    body: z
      .object({
        refresh_token: refreshToken,
        account_id: uuid.optional().describe('The account that the device has unlocked. The tokens are for no other.'),
        cookie: z.boolean().optional().describe('Where the new refresh token goes. By default, where the old one was.'),
      })
      .default({}),
    response: tokens,
    errors: ['unauthorized', 'cross_site'],
  },
  logout: {
    method: 'POST',
    path: '/api/auth/logout',
    summary: 'End a sign-in',
    access: 'public',
    body: z.object({ refresh_token: refreshToken }).default({}),
    errors: ['cross_site'],
  },
  startRecovery: {
    method: 'POST',
    path: '/api/auth/recovery/start',
    summary: 'Get the account key as the recovery key wraps it',
    access: 'public',
    body: z.object({ login, recovery_auth_key: key }),
    response: z.object({ kdf, wrapped_account_key: wrappedAccountKey }),
    errors: ['wrong_credentials'],
  },
  finishRecovery: {
    method: 'POST',
    path: '/api/auth/recovery/finish',
    summary: 'Set a new master password with the recovery key',
    description: 'Every other sign-in ends.',
    access: 'public',
    body: z.object({ login, recovery_auth_key: key, auth_key: key, wrapped_account_key: wrappedAccountKey, device }),
    response: signedIn,
    errors: ['wrong_credentials', 'too_many_requests'],
  },
  holdResumeKey: {
    method: 'PUT',
    path: '/api/auth/resume-key',
    summary: 'Make or prolong the key that lets a reloaded tab unlock',
    access: 'account',
    body: z.object({ seconds: count.min(1).max(24 * 3600) }),
    response: resumeKey,
  },
  getResumeKey: {
    method: 'GET',
    path: '/api/auth/resume-key',
    summary: 'Get that key, until auto-lock is due',
    access: 'account',
    response: resumeKey,
    errors: ['not_found'],
  },
  eraseResumeKey: { method: 'DELETE', path: '/api/auth/resume-key', summary: 'Erase that key', access: 'account' },
} as const satisfies Record<string, Endpoint>;
