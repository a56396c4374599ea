import * as z from 'zod';
import { count, line, time, uuid } from '../fields';
import { currentAuthKey, FULL_PROOF_ERRORS, fullProof, key, wrappedAccountKey } from './auth';
import type { Endpoint } from './endpoint';
import { base64url, passkeyAttestation, passkeyRequest } from './passkey-fields';

const proof = z.object({ current_auth_key: currentAuthKey });
const factorParams = z.object({ fid: uuid });
const PROOF_ERRORS = ['wrong_password', 'too_many_requests'] as const;

const factor = z.object({
  id: uuid,
  kind: z.enum(['totp', 'passkey']),
  name: z.string(),
  credential_id: z.string().nullable(),
  unlocks: z.boolean().describe('The passkey signs in and unlocks without the master password.'),
  created_at: time,
});
export type FactorJson = z.infer<typeof factor>;

const backupCodes = z.array(z.string()).describe('Shown once. Each stands in for a second factor once.');
const added = z.object({
  id: uuid,
  backup_codes: backupCodes.nullable().describe('Null if the account has unused ones.'),
});
export type AddedFactor = z.infer<typeof added>;

export const factorApi = {
  listFactors: {
    method: 'GET',
    path: '/api/account/factors',
    summary: 'List second factors',
    access: 'account',
    response: z.object({ data: z.array(factor), backup_codes_left: count }),
  },
  removeFactor: {
    method: 'DELETE',
    path: '/api/account/factors/{fid}',
    summary: 'Remove a second factor',
    description: 'The backup codes go with the last one.',
    access: 'account',
    params: factorParams,
    body: fullProof,
    errors: [...FULL_PROOF_ERRORS, 'not_found'],
  },
  startTotp: {
    method: 'POST',
    path: '/api/account/totp/start',
    summary: 'Get a seed for an authenticator app',
    access: 'account',
    body: fullProof,
    response: z.object({ token: base64url(200), seed: z.string().regex(/^[A-Z2-7]{32}$/) }),
    errors: FULL_PROOF_ERRORS,
  },
  finishTotp: {
    method: 'POST',
    path: '/api/account/totp/finish',
    summary: 'Turn that seed on with one of its codes',
    description: 'It replaces any earlier seed.',
    access: 'account',
    body: z.object({ token: base64url(200), code: z.string().max(40) }),
    response: added,
    errors: ['wrong_second_factor', 'not_found'],
  },
  startPasskey: {
    method: 'POST',
    path: '/api/account/passkeys/start',
    summary: 'Get a challenge for a new passkey or security key',
    description: '`allow` lists those that the account has already.',
    access: 'account',
    body: fullProof,
    response: passkeyRequest.extend({ user_handle: base64url(100) }),
    errors: FULL_PROOF_ERRORS,
  },
  finishPasskey: {
    method: 'POST',
    path: '/api/account/passkeys/finish',
    summary: 'Add that passkey',
    access: 'account',
    body: z.object({ name: line(100), passkey: passkeyAttestation }),
    response: added,
    errors: ['wrong_second_factor', 'already_exists'],
  },
  setPasskeyUnlock: {
    method: 'PUT',
    path: '/api/account/factors/{fid}/unlock',
    summary: 'Let a passkey sign in and unlock by itself, or stop that',
    description: 'Letting it ends any duress password.',
    access: 'account',
    params: factorParams,
    body: proof.extend({ wrapped_account_key: wrappedAccountKey.nullable() }),
    errors: [...PROOF_ERRORS, 'not_found'],
  },
  replaceBackupCodes: {
    method: 'PUT',
    path: '/api/account/backup-codes',
    summary: 'Replace the backup codes',
    access: 'account',
    body: fullProof,
    response: z.object({ backup_codes: backupCodes }),
    errors: [...FULL_PROOF_ERRORS, 'not_found'],
  },
  getPin: {
    method: 'GET',
    path: '/api/account/pin',
    summary: 'Ask whether a security PIN is set',
    access: 'account',
    response: z.object({ set: z.boolean(), tries_left: count }),
  },
  setPin: {
    method: 'PUT',
    path: '/api/account/pin',
    summary: 'Set or remove the security PIN',
    access: 'account',
    body: proof.extend({ pin_proof: key.nullable().describe('Derived from the account key and the PIN.') }),
    errors: PROOF_ERRORS,
  },
  confirm: {
    method: 'POST',
    path: '/api/account/confirm',
    summary: 'Give the PIN or the master password, to allow sensitive actions for a minute',
    description: 'After five wrong PINs only the master password is taken, which allows the PIN again.',
    access: 'account',
    body: z.union([z.object({ pin_proof: key }), proof]),
    errors: ['wrong_pin', ...PROOF_ERRORS],
  },
} as const satisfies Record<string, Endpoint>;
