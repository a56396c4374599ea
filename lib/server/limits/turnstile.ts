import * as z from 'zod';
import { StrongroomError } from '@/lib/protocol/errors';
import type { Turnstile } from '../config/config';
import { log } from '../log';

const PATIENCE_MS = 8000;
/** Any other code is the operator's or the service's fault, and trying again won't help the user. */
const BAD_TOKEN = ['missing-input-response', 'invalid-input-response', 'timeout-or-duplicate'];

const verdict = z.object({
  success: z.boolean(),
  hostname: z.string().optional(),
  action: z.string().optional(),
  'error-codes': z.array(z.string().regex(/^[a-z-]{1,40}$/)).default([]),
});

function unavailable(codes?: string[]): StrongroomError {
  log.error({ codes }, 'Turnstile gave no verdict; check TURNSTILE_SECRET_KEY and TURNSTILE_VERIFY_URL');
  return new StrongroomError('unavailable', "The server can't check that you are a person just now. Try again later.");
}

/** Cloudflare is not told the client's address. Without a verdict, the request is refused. */
export async function verifyTurnstile(turnstile: Turnstile, token: string, action: string): Promise<boolean> {
  const answer = await fetch(turnstile.verifyUrl, {
    method: 'POST',
    body: new URLSearchParams({ secret: turnstile.secretKey, response: token }),
    redirect: 'error',
    cache: 'no-store',
    signal: AbortSignal.timeout(PATIENCE_MS),
  })
    .then(async (response) => verdict.parse(await response.json()))
    .catch(() => undefined);
  if (!answer || answer['error-codes'].some((code) => !BAD_TOKEN.includes(code)))
    throw unavailable(answer?.['error-codes']);
  return answer.success && answer.hostname === new URL(turnstile.origin).hostname && answer.action === action;
}
