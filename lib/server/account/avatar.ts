import type { Bytes } from '@/lib/crypto/bytes';
import { StrongroomError } from '@/lib/protocol/errors';
import { LIMITS } from '@/lib/protocol/limits';
import { NOT_RASTER, rasterTypeOf } from '@/lib/protocol/raster';
import type { Caller } from '../auth/authenticate';
import { db } from '../db/client';

export async function setAvatar({ accountId }: Caller, image: Bytes): Promise<{ avatar_id: string }> {
  if (image.length > LIMITS.avatarBytes) throw new StrongroomError('too_large', 'A picture may have at most 512 KB.');
  if (!rasterTypeOf(image)) throw new StrongroomError('invalid_request', NOT_RASTER);
  const update = { id: crypto.randomUUID(), image };
  await db().avatar.upsert({ where: { accountId }, create: { accountId, ...update }, update, select: { id: true } });
  return { avatar_id: update.id };
}

/** Anything can follow a picture's first bytes, so it goes out as a download of no type. */
export async function getAvatar({ accountId, exchange }: Caller): Promise<Bytes> {
  const avatar = await db().avatar.findUnique({ where: { accountId } });
  if (!avatar) throw new StrongroomError('not_found', 'This account has no picture.');
  exchange.responseHeaders.set('content-disposition', 'attachment');
  return new Uint8Array(avatar.image);
}

export async function removeAvatar({ accountId }: Caller): Promise<void> {
  await db().avatar.deleteMany({ where: { accountId } });
}
