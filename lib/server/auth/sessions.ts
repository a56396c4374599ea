import { base64urlnopad } from '@scure/base';
import { equalBytes, randomBytes, utf8, type Bytes } from '@/lib/crypto/bytes';
import { sha256 } from '@/lib/crypto/hash';
import type { Tokens } from '@/lib/protocol/api/auth';
import { config } from '../config/config';
import { db, type Transaction } from '../db/client';
import type { Prisma } from '../db/generated/client';
import { noteActivity } from '../devices/activity';
import { noteOrigin } from '../devices/origin';
import type { Exchange } from '../http/route';
import { deriveServerBytes } from '../keys/server-secrets';
import { announceSessionEnd } from '../live/announce';
import { signAccessToken } from './access-token';
import { readRefreshCookie, writeRefreshCookie } from './refresh-cookie';

/** For this long, a token that is sent twice gets the same successor, so tabs that race end up with one token. */
const SAME_SUCCESSOR_MS = 60_000;

export interface Grant {
  accountId: string;
  sessionId: string;
  refreshToken: string;
}

const hashOf = (token: string): Promise<Bytes> => sha256(utf8(token));
const expiry = (seconds = config().refreshTokenDays * 86_400): Date => new Date(Date.now() + seconds * 1000);
const successorOf = async (token: string, nonce: Uint8Array): Promise<string> =>
  base64urlnopad.encode(await deriveServerBytes('server-next-token', token, nonce));

export async function startSession(
  tx: Transaction,
  accountId: string,
  deviceId: string,
  seconds?: number,
): Promise<Grant> {
  const refreshToken = base64urlnopad.encode(randomBytes(32));
  const [sessionId, hash, expiresAt] = [crypto.randomUUID(), await hashOf(refreshToken), expiry(seconds)];
  await tx.session.create({
    data: {
      id: sessionId,
      accountId,
      deviceId,
      currentHash: hash,
      rotatedAt: new Date(),
      expiresAt,
      tokens: { create: { hash, expiresAt } },
    },
  });
  return { accountId, sessionId, refreshToken };
}

/** Their tokens stop working, and their live connections close. */
export async function endSessions(tx: Transaction, where: Prisma.SessionWhereInput): Promise<void> {
  const ending = await tx.session.findMany({ where, select: { id: true, accountId: true } });
  await tx.session.deleteMany({ where });
  for (const { id, accountId } of ending) await announceSessionEnd(tx, accountId, id);
}

export async function deliverTokens(grant: Grant, exchange: Exchange, asCookie: boolean): Promise<Tokens> {
  if (asCookie) writeRefreshCookie(exchange, grant.refreshToken);
  return {
    access_token: await signAccessToken(grant.accountId, grant.sessionId),
    expires_in: config().accessTokenSeconds,
    refresh_token: asCookie ? null : grant.refreshToken,
  };
}

/**
 * The current token rotates. So does the one before it, whose successor has never been used: that is a retry after a
 * lost answer. A late retry replaces the unused successor, so of two holders of one token, one soon presents a token
 * that is neither, and that ends the session.
 */
export async function rotate(
  tx: Transaction,
  token: string,
  accountId: string | undefined,
  exchange: Exchange,
): Promise<Grant | null> {
  const hash = await hashOf(token);
  const known = await tx.refreshToken.findUnique({ where: { hash } });
  if (!known || known.expiresAt <= new Date()) return null;
  const where = { id: known.sessionId };
  await tx.$executeRaw`SELECT 1 FROM sessions WHERE id = ${where.id}::uuid FOR UPDATE`;
  const session = await tx.session.findUnique({ where });
  if (!session || (accountId ?? session.accountId) !== session.accountId) return null;
  const actor = { ...session, exchange };
  const grant = { accountId: session.accountId, sessionId: session.id };

  const isRetry = session.previousHash !== null && equalBytes(hash, session.previousHash);
  if (!isRetry && !equalBytes(hash, session.currentHash)) {
    await endSessions(tx, where);
    await noteActivity(tx, actor, 'token_reused');
    return null;
  }
  await noteOrigin(tx, actor);
  if (isRetry && session.rotationNonce && Date.now() - session.rotatedAt.getTime() < SAME_SUCCESSOR_MS)
    return { ...grant, refreshToken: await successorOf(token, session.rotationNonce) };

  const rotationNonce = randomBytes(16);
  const refreshToken = await successorOf(token, rotationNonce);
  const [currentHash, expiresAt] = [await hashOf(refreshToken), expiry()];
  await tx.session.update({
    where,
    data: {
      currentHash,
      previousHash: hash,
      rotationNonce,
      rotatedAt: new Date(),
      expiresAt,
      tokens: { create: { hash: currentHash, expiresAt } },
    },
  });
  return { ...grant, refreshToken };
}

export async function logout(sent: string | undefined, exchange: Exchange): Promise<void> {
  const token = sent ?? readRefreshCookie(exchange);
  const known = token
    ? await db().refreshToken.findUnique({ where: { hash: await hashOf(token) }, include: { session: true } })
    : null;
  if (known) {
    const { accountId, deviceId } = known.session;
    await endSessions(db(), { id: known.sessionId });
    await db().device.updateMany({ where: { accountId, id: deviceId }, data: { signedOut: true } });
    await noteActivity(db(), { accountId, deviceId, exchange }, 'signed_out');
  }
  if (sent === undefined) writeRefreshCookie(exchange, null);
}
