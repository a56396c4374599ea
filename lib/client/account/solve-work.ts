import { solveChallenge } from 'altcha-lib';
import { deriveKey } from 'altcha-lib/algorithms/web/pbkdf2';
import type { ProofOfWork } from '@/lib/protocol/api/challenge';
import { StrongroomError } from '@/lib/protocol/errors';

const PATIENCE_MS = 120_000;

/** The answer as its header carries it. */
export async function solveWork(challenge: ProofOfWork): Promise<string> {
  const solution = await solveChallenge({ challenge, deriveKey, timeout: PATIENCE_MS });
  if (!solution)
    throw new StrongroomError('unavailable', "The server's check against robots takes too long on this device.");
  return btoa(JSON.stringify({ challenge, solution }));
}
