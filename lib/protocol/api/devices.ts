import * as z from 'zod';
import { base64, listOf, numeral, time, uuid } from '../fields';
import { LIMITS } from '../limits';
import { signedStatement } from '../statement';
import { wrappedAccountKey } from './auth';
import type { Endpoint } from './endpoint';
import { base64url } from './passkey-fields';

const origin = base64.describe("The address and place, sealed to the account's receiving key.");

const deviceJson = z.object({
  id: uuid,
  name: z.string(),
  current: z.boolean(),
  signed_in: z.boolean().describe('False where the sign-in has ended and the device may still hold its sealed copy.'),
  sealed_origin: origin,
  last_sync_at: time.nullable(),
  created_at: time,
});
export type DeviceJson = z.infer<typeof deviceJson>;

export const deviceApi = {
  listDevices: {
    method: 'GET',
    path: '/api/account/devices',
    summary: 'List the devices that hold a copy or a sign-in',
    access: 'account',
    response: listOf(deviceJson),
  },
  revokeDevices: {
    method: 'POST',
    path: '/api/account/devices/revoke',
    summary: 'Revoke devices',
    description:
      'Their sign-ins end at once, and each wipes its copy when it next connects. Devices that signed out are forgotten.',
    access: 'account',
    sensitive: true,
    body: z.object({ revocations: z.array(signedStatement).max(LIMITS.devicesPerAccount) }),
    errors: ['invalid_statement'],
  },
  getUnlockKeys: {
    method: 'GET',
    path: '/api/account/unlock-keys',
    summary: 'Get what a device keeps for unlocking without the server',
    access: 'account',
    response: z.object({
      email: z.string(),
      other_slot: wrappedAccountKey.describe('Opens with the duress password, or is filler.'),
      passkeys: z
        .array(z.object({ id: base64url(1400), wrapped_account_key: wrappedAccountKey }))
        .max(LIMITS.passkeysPerAccount),
    }),
  },
  getSpare: {
    method: 'GET',
    path: '/api/account/spare',
    summary: 'Get the sealed decoy that goes with `other_slot`, or filler',
    access: 'account',
    gives: 'application/octet-stream',
  },
  listActivity: {
    method: 'GET',
    path: '/api/account/activity',
    summary: 'List security events, newest first',
    access: 'account',
    query: z.object({ limit: numeral(1, 200).optional(), cursor: uuid.optional() }),
    response: listOf(
      z.object({
        id: uuid,
        kind: z.string(),
        device_name: z.string().nullable(),
        sealed_origin: origin.nullable(),
        created_at: time,
      }),
    ),
  },
} as const satisfies Record<string, Endpoint>;
