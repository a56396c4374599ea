import * as z from 'zod';
import { uuid } from '../fields';
import { LIMITS } from '../limits';
import { currentAuthKey } from './auth';
import type { Endpoint } from './endpoint';
import { secondFactor } from './passkey-fields';
import { syncApi } from './sync';

const statement = syncApi.commit.body.describe(
  "A write to the account's own vault that tells its devices. It is committed together with the change.",
);

export const travelApi = {
  startTravel: {
    method: 'PUT',
    path: '/api/account/travel',
    summary: 'Turn travel mode on',
    description:
      "Every vault that is not safe for travel is then, for the account's devices, like one that doesn't exist. " +
      'No route tells whether it is on. Turning it on again can only hide more.',
    access: 'account',
    sensitive: true,
    body: z.object({
      keep: z
        .array(uuid)
        .min(1)
        .max(LIMITS.vaultsPerAccount)
        .describe('The password vaults that are safe for travel. An app vault goes by its `safe_for_travel`.'),
      statement,
    }),
    errors: ['not_found', 'invalid_statement', 'head_conflict', 'version_conflict', 'quota_exceeded'],
  },
  endTravel: {
    method: 'DELETE',
    path: '/api/account/travel',
    summary: 'Turn travel mode off',
    description: 'It answers alike whether or not it was on.',
    access: 'account',
    body: z.object({
      current_auth_key: currentAuthKey,
      second_factor: secondFactor.optional(),
      statement: statement.optional(),
    }),
    errors: [
      'wrong_password',
      'second_factor_required',
      'wrong_second_factor',
      'too_many_requests',
      'invalid_statement',
      'head_conflict',
      'version_conflict',
    ],
  },
} as const satisfies Record<string, Endpoint>;
