import { StrongroomError } from '@/lib/protocol/errors';
import { db } from '../db/client';
import { verifyAccessToken } from './access-token';

export interface Caller {
  accountId: string;
  sessionId: string;
}

/** Looks the session up on every request, so that revoking doesn't wait for a token to expire. */
export async function authenticate(headers: Headers): Promise<Caller> {
  const token = /^Bearer +(\S+)$/i.exec(headers.get('authorization') ?? '')?.[1];
  if (!token) throw new StrongroomError('unauthorized', 'Send an access token as "Authorization: Bearer".');
  const sessionId = await verifyAccessToken(token);
  if (!sessionId) throw new StrongroomError('unauthorized', 'The access token is not valid, or has expired.');
  const session = await db().session.findUnique({ where: { id: sessionId }, select: { accountId: true } });
  if (!session) throw signInEnded();
  return { accountId: session.accountId, sessionId };
}

export const signInEnded = (): StrongroomError =>
  new StrongroomError('unauthorized', 'This sign-in has ended. Sign in again.');
