import type { Bytes } from './bytes';

export const HASH_BYTES = 32;

/** In Node each WebCrypto call is a trip to the thread pool, which costs ten times the hash of one record. */
const node = globalThis.process?.getBuiltinModule?.('node:crypto');
const SMALL_BYTES = 64 * 1024;

export async function sha256(data: Bytes): Promise<Bytes> {
  if (node && data.length < SMALL_BYTES) return new Uint8Array(node.hash('sha256', data, 'buffer'));
  return new Uint8Array(await crypto.subtle.digest('SHA-256', data));
}
