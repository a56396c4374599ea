import type { Passkey } from '@/lib/items/item';
import type { JsonObject } from '@/lib/items/plain-data';
import { listOf, objectOf, textOf, timeOf } from '../../input/json';
import { bytesOf, toBase64Url } from './base64';
import { p256ToPkcs8 } from './pkcs8';

export type ReadPasskey = (source: JsonObject) => Passkey | undefined;

/** The labels of a COSE key's parts. */
const COSE = { x: -2, y: -3, d: -4 };
/** A real one has about 1 KB. */
const LONGEST = 8192;

/** Proton Pass keeps a passkey as a COSE key in MessagePack, inside a versioned envelope of MessagePack. */
export async function loadPasskeyReader(): Promise<ReadPasskey> {
  const { decode } = await import('@msgpack/msgpack');
  const unpack = (bytes: Uint8Array | undefined): JsonObject => {
    if (!bytes || bytes.length > LONGEST) return {};
    try {
      return objectOf(decode(bytes, { maxArrayLength: bytes.length, maxMapLength: bytes.length }));
    } catch {
      return {};
    }
  };

  return (source) => {
    const envelope = unpack(bytesOf(source.content));
    const stored = envelope.v === 1 ? unpack(binary(envelope.c)) : {};
    const parts = new Map(
      listOf(objectOf(stored.key).par).map(
        (pair) => listOf(pair).map((half) => objectOf(half).c) as [unknown, unknown],
      ),
    );
    const key = p256ToPkcs8(binary(parts.get(COSE.d)), binary(parts.get(COSE.x)), binary(parts.get(COSE.y)));
    const id = binary(stored.cid);
    const site = typeof stored.rid === 'string' ? stored.rid : '';
    if (!key || !id?.length || !site) return undefined;

    const [siteName, displayName] = [source.rpName, source.userDisplayName].map(textOf);
    const createdAt = timeOf(source.createTime);
    const extensions = extensionsOf(objectOf(objectOf(stored.ext).hmac_secret));
    return {
      id: toBase64Url(id),
      site,
      userHandle: toBase64Url(binary(stored.uhd) ?? bytesOf(source.userHandle) ?? new Uint8Array()),
      username: textOf(source.userName),
      key: toBase64Url(key),
      ...(siteName && { siteName }),
      ...(displayName && { displayName }),
      ...(Number.isSafeInteger(stored.cnt) && stored.cnt !== 0 && { counter: stored.cnt as number }),
      ...(createdAt !== undefined && { createdAt }),
      ...(extensions && { extensions }),
    };
  };
}

/** The secrets behind the PRF extension, in the form of Credential Exchange. */
function extensionsOf(secret: JsonObject): string | undefined {
  const [credWithUV, credWithoutUV] = [secret.cred_with_uv, secret.cred_without_uv]
    .map(binary)
    .map((bytes) => bytes && toBase64Url(bytes));
  return credWithUV && JSON.stringify({ hmacCredentials: { algorithm: 'hmac-sha256', credWithUV, credWithoutUV } });
}

/** Bytes are written as a list of numbers. */
function binary(value: unknown): Uint8Array | undefined {
  if (value instanceof Uint8Array) return value;
  return Array.isArray(value) && value.every(Number.isInteger) ? Uint8Array.from(value) : undefined;
}
