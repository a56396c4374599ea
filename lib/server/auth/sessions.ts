import { base64urlnopad } from '@scure/base';
import { equalBytes, randomBytes, utf8, type Bytes } from '@/lib/crypto/bytes';
import { sha256 } from '@/lib/crypto/hash';
import type { Tokens } from '@/lib/protocol/api/auth';
import { config } from '../config/config';
import { db, type Transaction } from '../db/client';
import type { Prisma } from '../db/generated/client';
import type { Exchange } from '../http/route';
import { deriveServerBytes } from '../keys/server-secrets';
import { announceSessionEnd } from '../live/announce';
import { signAccessToken } from './access-token';
import { signInEnded } from './authenticate';
import { readRefreshCookie, writeRefreshCookie } from './refresh-cookie';

/** For this long, a token that is sent twice gets the same successor, so tabs that race end up with one token. */
const SAME_SUCCESSOR_MS = 60_000;

export interface Grant {
  accountId: string;
  sessionId: string;
  refreshToken: string;
}

const hashOf = (token: string): Promise<Bytes> => sha256(utf8(token));
const expiry = (): Date => new Date(Date.now() + config().refreshTokenDays * 86_400_000);
const successorOf = async (token: string, nonce: Uint8Array): Promise<string> =>
  base64urlnopad.encode(await deriveServerBytes('server-next-token', token, nonce));

export async function startSession(tx: Transaction, accountId: string, deviceName: string): Promise<Grant> {
  const refreshToken = base64urlnopad.encode(randomBytes(32));
  const [sessionId, hash, expiresAt] = [crypto.randomUUID(), await hashOf(refreshToken), expiry()];
  await tx.session.create({
    data: {
      id: sessionId,
      accountId,
      deviceName,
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
async function rotate(tx: Transaction, token: string): Promise<Grant | null> {
  const hash = await hashOf(token);
  const known = await tx.refreshToken.findUnique({ where: { hash } });
  if (!known || known.expiresAt <= new Date()) return null;
  const where = { id: known.sessionId };
  await tx.$executeRaw`SELECT 1 FROM sessions WHERE id = ${where.id}::uuid FOR UPDATE`;
  const session = await tx.session.findUnique({ where });
  if (!session) return null;
  const grant = { accountId: session.accountId, sessionId: session.id };

  const isRetry = session.previousHash !== null && equalBytes(hash, session.previousHash);
  if (!isRetry && !equalBytes(hash, session.currentHash)) {
    await endSessions(tx, where);
    return null;
  }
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

export async function refresh(sent: string | undefined, exchange: Exchange): Promise<Tokens> {
  const token = sent ?? readRefreshCookie(exchange);
  // The refusal is thrown outside the transaction, which has to commit the revocation.
  const grant = token ? await db().$transaction((tx) => rotate(tx, token)) : null;
  if (!grant) throw signInEnded();
  return deliverTokens(grant, exchange, sent === undefined);
}

export async function logout(sent: string | undefined, exchange: Exchange): Promise<void> {
  const token = sent ?? readRefreshCookie(exchange);
  const known = token ? await db().refreshToken.findUnique({ where: { hash: await hashOf(token) } }) : null;
  if (known) await endSessions(db(), { id: known.sessionId });
  if (sent === undefined) writeRefreshCookie(exchange, null);
}
