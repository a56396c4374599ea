import { randomBytes } from '@/lib/crypto/bytes';
import { toBase64 } from '@/lib/crypto/encoding';
import { KEY_BYTES } from '@/lib/crypto/secret';
import { StrongroomError } from '@/lib/protocol/errors';
import { db } from '../db/client';
import { openAtRest, sealAtRest } from '../keys/server-secrets';
import { signInEnded, type Caller } from './authenticate';

const open = async (sessionId: string, sealed: Uint8Array): Promise<{ key: string }> => ({
  key: toBase64(await openAtRest('server-resume', sessionId, sealed)),
});

/** A key that is still good stays, since the sign-in's other tabs have wrapped under it. An expired one never returns. */
export async function holdResumeKey({ sessionId }: Caller, seconds: number): Promise<{ key: string }> {
  const fresh = await sealAtRest('server-resume', sessionId, randomBytes(KEY_BYTES));
  const [row] = await db().$queryRaw<{ resume_key: Uint8Array }[]>`
    UPDATE sessions
    SET resume_key = CASE WHEN resume_expires_at > now() THEN resume_key ELSE ${fresh} END,
        resume_expires_at = now() + make_interval(secs => ${seconds})
    WHERE id = ${sessionId}::uuid
    RETURNING resume_key`;
  if (!row) throw signInEnded();
  return open(sessionId, row.resume_key);
}

export async function getResumeKey({ sessionId }: Caller): Promise<{ key: string }> {
  const [row] = await db().$queryRaw<{ resume_key: Uint8Array }[]>`
    SELECT resume_key FROM sessions WHERE id = ${sessionId}::uuid AND resume_expires_at > now()`;
  if (!row) throw new StrongroomError('not_found', 'This sign-in is locked.');
  return open(sessionId, row.resume_key);
}

export async function eraseResumeKey({ sessionId }: Caller): Promise<void> {
  await db().session.updateMany({
    where: { id: sessionId },
    data: { resumeKey: null, resumeExpiresAt: null, confirmedAt: null },
  });
}
