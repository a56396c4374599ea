import * as z from 'zod';
import { base64, count, line, listOf, time, uuid } from '../fields';
import { TRAP_LIMITS } from '../limits';
import { email } from './auth';
import type { Endpoint } from './endpoint';

export const TRAP_KINDS = ['login', 'link', 'api_key'] as const;
export type TrapKind = (typeof TRAP_KINDS)[number];

const trap = z.object({
  id: uuid,
  kind: z.enum(TRAP_KINDS),
  label: z.string(),
  alert_email: z.string().nullable().describe("Null for the account's own address."),
  trigger_count: count,
  last_triggered_at: time.nullable(),
  sealed_origin: base64.nullable().describe("The last hit's address and place, sealed to the account."),
  created_at: time,
});
export type TrapJson = z.infer<typeof trap>;

const ALIKE = 'Every token gets the same answer, after the same time.';

const keyEndpoint = {
  path: '/v1/account',
  summary: 'Where an API key trap is used, as a Bearer token',
  description: `It always refuses. ${ALIKE}`,
  access: 'public',
  errors: ['unauthorized'],
} as const;

export const trapApi = {
  createTrap: {
    method: 'POST',
    path: '/api/security/canary-traps',
    summary: 'Make a canary trap',
    description: 'The token and the address to use it at are given only here. It makes no item.',
    access: 'account',
    sensitive: true,
    body: z
      .object({
        kind: z.enum(TRAP_KINDS).default('login'),
        label: line(TRAP_LIMITS.labelLength).default('Canary trap').describe('Names the trap in its alerts.'),
        alert_email: email.optional().describe("Whom to mail; the account's own address without it."),
        token_start: z
          .string()
          .regex(/^[A-Za-z0-9]{10}$/)
          .optional()
          .describe('Ten letters and digits for the token to start with.'),
        vault_id: uuid.optional().describe("The vault of the trap's item. Travel mode hides the two together."),
      })
      .prefault({}),
    status: 201,
    response: trap.extend({
      canary_token: z.string().regex(/^[A-Za-z0-9]{20,64}$/),
      url: z.url({ protocol: /^https?$/ }),
    }),
    errors: ['forbidden', 'quota_exceeded', 'not_found'],
  },
  listTraps: {
    method: 'GET',
    path: '/api/security/canary-traps',
    summary: 'See your canary traps',
    access: 'account',
    sensitive: true,
    response: listOf(trap),
  },
  deleteTrap: {
    method: 'DELETE',
    path: '/api/security/canary-traps/{tid}',
    summary: 'Delete a canary trap',
    access: 'account',
    sensitive: true,
    params: z.object({ tid: uuid.describe("The trap's id.") }),
    errors: ['not_found'],
  },
  triggerTrap: {
    method: 'POST',
    path: '/api/security/canary-traps/trigger',
    summary: "Report that a trap's token was used",
    description: ALIKE,
    access: 'public',
    body: z.object({ canary_token: z.string() }),
    response: z.object({ status: z.literal('ok') }),
  },
  openTrapLink: {
    method: 'GET',
    path: '/d/{token}',
    summary: 'Where a link trap leads',
    description: ALIKE,
    access: 'public',
    params: z.object({ token: z.string() }),
    gives: 'text/html',
  },
  showTrapSignIn: {
    method: 'GET',
    path: '/portal/login',
    summary: 'The sign-in page of login traps',
    access: 'public',
    gives: 'text/html',
  },
  submitTrapSignIn: {
    method: 'POST',
    path: '/portal/login',
    summary: 'Where that page sends `username` and `password`',
    description: ALIKE,
    access: 'public',
    takes: 'application/x-www-form-urlencoded',
    gives: 'text/html',
  },
  getWithTrapKey: { method: 'GET', ...keyEndpoint },
  postWithTrapKey: { method: 'POST', ...keyEndpoint },
} as const satisfies Record<string, Endpoint>;
