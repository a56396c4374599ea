import { StrongroomError } from '@/lib/protocol/errors';
import { db } from '../db/client';
import type { Exchange } from '../http/route';
import { verifyAccessToken } from './access-token';

export interface Caller {
  accountId: string;
  sessionId: string;
  deviceId: string;
  /** The device's last sync is noted once a minute. */
  syncUnnoted: boolean;
  exchange: Exchange;
}

export const bearerTokenOf = ({ requestHeaders }: Exchange): string | undefined =>
  /^Bearer +(\S+)$/i.exec(requestHeaders.get('authorization') ?? '')?.[1];

/** Looks the session up on every request, so that revoking doesn't wait for a token to expire. */
export async function authenticate(exchange: Exchange): Promise<Caller> {
  const token = bearerTokenOf(exchange);
  if (!token) throw new StrongroomError('unauthorized', 'Send an access token as "Authorization: Bearer".');
  const sessionId = await verifyAccessToken(token);
  if (!sessionId) throw new StrongroomError('unauthorized', 'The access token is not valid, or has expired.');
  const [session] = await db().$queryRaw<Pick<Caller, 'accountId' | 'deviceId' | 'syncUnnoted'>[]>`
    SELECT s.account_id AS "accountId", device_id AS "deviceId",
      coalesce(last_sync_at < now() - interval '1 minute', true) AS "syncUnnoted"
    FROM sessions s JOIN devices d ON d.account_id = s.account_id AND d.id = device_id WHERE s.id = ${sessionId}::uuid`;
  if (!session) throw signInEnded();
  return { ...session, sessionId, exchange };
}

export const signInEnded = (): StrongroomError =>
  new StrongroomError('unauthorized', 'This sign-in has ended. Sign in again.');
