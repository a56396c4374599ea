import { ANSWER_LENGTH, challenge, type Challenge } from '@/lib/protocol/api/challenge';
import { hasCode, StrongroomError } from '@/lib/protocol/errors';
import type { Device } from './device';

type Send<T> = (answer?: string) => Promise<T>;

/** The prompt stays only while the token is what fails. A wrong password, say, belongs to the form behind it. */
async function withTurnstile<T>({ prompt }: Device, url: string, send: Send<T>): Promise<T> {
  if (!prompt)
    throw new StrongroomError('challenge_required', 'This server wants a check that only a person can pass.');
  let sent: Promise<T> | undefined;
  await prompt('turnstile', { url }, async (answer) => {
    const token = answer.token.trim();
    if (!/^[!-~]+$/.test(token) || token.length > ANSWER_LENGTH)
      throw new StrongroomError('invalid_input', 'That is not the code that the page shows.');
    await (sent = send(token)).catch((error: unknown) => {
      if (hasCode(error, 'challenge_required')) throw error;
    });
  });
  return sent as Promise<T>;
}

export async function sendAnswering<T>(device: Device, asked: Challenge, send: Send<T>): Promise<T> {
  if ('turnstile_url' in asked) return withTurnstile(device, asked.turnstile_url, send);
  const { solveWork } = await import('./solve-work');
  return send(await solveWork(asked.proof_of_work));
}

/** Sends without an answer, and again with one if the server sets a challenge. */
export function sendUntilChallenged<T>(device: Device, send: Send<T>): Promise<T> {
  return send().catch((error: unknown) => {
    const asked = hasCode(error, 'challenge_required') && challenge.safeParse(error.extra).data;
    if (!asked) throw error;
    return sendAnswering(device, asked, send);
  });
}
