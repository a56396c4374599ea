import { toHex } from '@/lib/crypto/encoding';
import { ANSWER_HEADER, ANSWER_LENGTH, type Challenge } from '@/lib/protocol/api/challenge';
import { StrongroomError } from '@/lib/protocol/errors';
import { config } from '../config/config';
import type { Exchange } from '../http/route';
import { deriveServerBytes } from '../keys/server-secrets';
import { Counter } from './counter';
import { CHALLENGE_SECONDS, generateProofOfWork, verifyProofOfWork } from './proof-of-work';
import { verifyTurnstile } from './turnstile';

/** What an answer is good for: one route, or signing in under one name. */
export type ChallengePurpose = ['route' | 'sign-in', string];

/** Cloudflare sees this, so it leaves out who is signing in. */
async function actionOf([kind, name]: ChallengePurpose): Promise<string> {
  return kind === 'sign-in' ? kind : toHex(await deriveServerBytes('server-challenge-action', name)).slice(0, 16);
}

export async function generateChallenge(purpose: ChallengePurpose): Promise<Challenge> {
  const { turnstile } = config();
  return turnstile
    ? { turnstile_url: `${turnstile.origin}/?action=${await actionOf(purpose)}` }
    : { proof_of_work: await generateProofOfWork(purpose) };
}

/** Whether the request carries a right answer that no other request has used. */
export async function spendAnswer({ requestHeaders }: Exchange, purpose: ChallengePurpose): Promise<boolean> {
  const answer = requestHeaders.get(ANSWER_HEADER);
  if (!answer || answer.length > ANSWER_LENGTH) return false;
  const { turnstile } = config();
  const name = turnstile
    ? (await verifyTurnstile(turnstile, answer, await actionOf(purpose))) && answer
    : await verifyProofOfWork(answer, purpose);
  if (!name) return false;
  // Twice as long as a challenge lasts, since the processes' clocks may differ.
  return (await new Counter('spent-answers', name).add(2 * CHALLENGE_SECONDS)).count === 1;
}

export async function challengeRequired(exchange: Exchange, purpose: ChallengePurpose): Promise<StrongroomError> {
  const detail = exchange.requestHeaders.has(ANSWER_HEADER)
    ? 'The check against robots failed, has expired or was used already. Try again.'
    : 'Answer this challenge in X-Strongroom-Answer, and send the request again.';
  return new StrongroomError('challenge_required', detail, await generateChallenge(purpose));
}

export async function requireAnswer(exchange: Exchange, purpose: ChallengePurpose): Promise<void> {
  if (!(await spendAnswer(exchange, purpose))) throw await challengeRequired(exchange, purpose);
}
