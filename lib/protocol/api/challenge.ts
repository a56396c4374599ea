import * as z from 'zod';
import { line } from '../fields';
import type { Endpoint } from './endpoint';

/** Carries a solved proof of work, as JSON in base64, or a Turnstile token. */
export const ANSWER_HEADER = 'x-strongroom-answer';
export const ANSWER_LENGTH = 2048;

const hex = z.string().regex(/^([\da-f]{2}){1,64}$/);

/** An ALTCHA challenge. The bound on its cost keeps a server from tying a device up in one step. */
export const proofOfWork = z.object({
  parameters: z.object({
    algorithm: z.literal('PBKDF2/SHA-256'),
    cost: z.int().min(1).max(100_000),
    expiresAt: z.int(),
    keyLength: z.literal(32),
    keyPrefix: hex,
    keySignature: hex,
    nonce: hex,
    salt: hex,
  }),
  signature: hex,
});
export type ProofOfWork = z.infer<typeof proofOfWork>;

export const challenge = z.union([
  z.object({ proof_of_work: proofOfWork }),
  z.object({ turnstile_url: z.url({ protocol: /^https?$/ }).max(500) }),
]);
export type Challenge = z.infer<typeof challenge>;

export const routeName = ({ method, path }: Endpoint): string => `${method} ${path}`;

export const challengeApi = {
  getChallenge: {
    method: 'GET',
    path: '/api/auth/challenge',
    summary: 'Get a challenge for a route that always wants one',
    description: 'The answer goes in `X-Strongroom-Answer`, and works once. `challenge_required` has the same members.',
    access: 'public',
    query: z.object({ route: line(200).describe('Such as `POST /api/auth/register`.') }),
    response: challenge,
  },
} as const satisfies Record<string, Endpoint>;
