import { randomInt } from 'node:crypto';
import { createChallenge, verifySolution } from 'altcha-lib';
import { deriveKey } from 'altcha-lib/algorithms/web/pbkdf2';
import * as z from 'zod';
import { toHex } from '@/lib/crypto/encoding';
import { proofOfWork, type ProofOfWork } from '@/lib/protocol/api/challenge';
import { config } from '../config/config';
import { deriveServerBytes } from '../keys/server-secrets';

export const CHALLENGE_SECONDS = 300;
const ITERATIONS = 5000;

const solved = z.object({
  challenge: proofOfWork,
  solution: z.object({ counter: z.int(), derivedKey: z.string() }),
});

/** Each purpose has its own keys, so an answer is good for no other. */
async function secretsFor(
  purpose: string[],
): Promise<Record<'hmacSignatureSecret' | 'hmacKeySignatureSecret', string>> {
  return {
    hmacSignatureSecret: toHex(await deriveServerBytes('server-challenge', ...purpose)),
    hmacKeySignatureSecret: toHex(await deriveServerBytes('server-challenge-solution', ...purpose)),
  };
}

/** Making one costs the server a single try, and stores nothing. */
export async function generateProofOfWork(purpose: string[]): Promise<ProofOfWork> {
  const made = await createChallenge({
    algorithm: 'PBKDF2/SHA-256',
    cost: ITERATIONS,
    counter: randomInt(2 * config().proofOfWorkTries),
    deriveKey,
    expiresAt: Math.floor(Date.now() / 1000) + CHALLENGE_SECONDS,
    ...(await secretsFor(purpose)),
  });
  return proofOfWork.parse(made);
}

function parseAnswer(answer: string): z.infer<typeof solved> | undefined {
  try {
    return solved.parse(JSON.parse(atob(answer)));
  } catch {
    return undefined;
  }
}

/** If the answer is right, the name of its challenge, which is the same however the answer is written. */
export async function verifyProofOfWork(answer: string, purpose: string[]): Promise<string | undefined> {
  const parsed = parseAnswer(answer);
  if (!parsed) return undefined;
  const { verified } = await verifySolution({ ...parsed, deriveKey, ...(await secretsFor(purpose)) });
  return verified ? parsed.challenge.signature : undefined;
}
