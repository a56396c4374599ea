import type { Bytes } from '@/lib/crypto/bytes';
import { toBase64 } from '@/lib/crypto/encoding';
import { accountApi } from '@/lib/protocol/api/account';
import { StrongroomError } from '@/lib/protocol/errors';
import { LIMITS } from '@/lib/protocol/limits';
import { NOT_RASTER, rasterTypeOf } from '@/lib/protocol/raster';
import { setPreferences } from '../edits/account-records';
import { decodeJson, encodeJson } from '../store/sealed-store';
import type { Catalog } from '../view/catalog';
import type { Session } from './session';

// The picture's id is among the synced preferences, so a device asks the server only when it has changed.

const KEPT_AVATAR = 'avatar';

function checkedType(image: Bytes): string {
  if (image.length > LIMITS.avatarBytes)
    throw new StrongroomError('invalid_input', 'A picture may have at most 512 KB.');
  const type = rasterTypeOf(image);
  if (!type) throw new StrongroomError('invalid_input', NOT_RASTER);
  return type;
}

/** Tells the account's devices which picture the server has. */
export async function noteAvatar(catalog: Catalog, id: string | null): Promise<void> {
  if ((catalog.account.preferences.avatarId || null) !== id) await setPreferences(catalog, { avatarId: id ?? '' });
}

/** Null removes it. */
export async function setAvatar({ connection, store }: Session, catalog: Catalog, image: Bytes | null): Promise<void> {
  if (image === null) {
    await connection.call(accountApi.removeAvatar, {});
    await store.remove([KEPT_AVATAR]);
    return noteAvatar(catalog, null);
  }
  checkedType(image);
  const answer = await connection.callRaw(accountApi.setAvatar, { body: image });
  await noteAvatar(catalog, accountApi.setAvatar.response.parse(decodeJson(answer)).avatar_id);
}

/** A data URL whose type comes from the bytes, never from the server. */
export async function avatarUrl({ connection, store }: Session, id: string): Promise<string> {
  const bytes = await store.get(KEPT_AVATAR).catch(() => undefined);
  const kept = bytes && decodeJson<{ id: string; url: string }>(bytes);
  if (kept?.id === id) return kept.url;
  const image = await connection.callRaw(accountApi.getAvatar, {}, { most: LIMITS.avatarBytes });
  const url = `data:${checkedType(image)};base64,${toBase64(image)}`;
  await store.put([[KEPT_AVATAR, encodeJson({ id, url })]]);
  return url;
}
