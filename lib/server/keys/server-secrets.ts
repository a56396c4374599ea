import { fromUtf8, utf8, type Bytes } from '@/lib/crypto/bytes';
import { openEnvelope, sealEnvelope } from '@/lib/crypto/envelope';
import { deriveBytes, deriveCipherKey } from '@/lib/crypto/hkdf';
import { context, type ContextField, type Purpose } from '@/lib/crypto/purpose';
import { Secret } from '@/lib/crypto/secret';
import { serverKey } from './load-server-key';

let root: Secret<'server'> | undefined;
const rootKey = (): Secret<'server'> => (root ??= new Secret('server', serverKey()));

type Kept =
  | 'server-slot'
  | 'server-hint'
  | 'server-resume'
  | 'server-totp'
  | 'server-mail'
  | 'server-token-data'
  | 'server-sos'
  | 'server-trap';
const cipherKeyFor = (kind: Kept): Promise<CryptoKey> => deriveCipherKey(rootKey(), context(`${kind}-key`));

/** Seals a column's value, so that a dump without the server key doesn't show it. `owner` is the row's id. */
export async function sealAtRest(kind: Kept, owner: string, value: Bytes): Promise<Bytes> {
  return sealEnvelope(await cipherKeyFor(kind), context(kind, owner), value);
}

export async function openAtRest(kind: Kept, owner: string, sealed: Uint8Array): Promise<Bytes> {
  return openEnvelope(await cipherKeyFor(kind), context(kind, owner), new Uint8Array(sealed));
}

export const sealJsonAtRest = (kind: Kept, owner: string, value: unknown): Promise<Bytes> =>
  sealAtRest(kind, owner, utf8(JSON.stringify(value)));

export const openJsonAtRest = async <T>(kind: Kept, owner: string, sealed: Uint8Array): Promise<T> =>
  JSON.parse(fromUtf8(await openAtRest(kind, owner, sealed))) as T;

/** 32 bytes that only the holder of the server key can compute, the same in every process. */
export function deriveServerBytes(
  purpose: Exclude<Extract<Purpose, `server-${string}`>, Kept | `${Kept}-key`>,
  ...fields: ContextField[]
): Promise<Bytes> {
  return deriveBytes(rootKey(), context(purpose, ...fields));
}
