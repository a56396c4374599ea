import type { Bytes } from './bytes';
import { ENVELOPE_BYTES, importCipherKey, openEnvelope, sealEnvelope } from './envelope';
import { context } from './purpose';
import type { Secret } from './secret';

export const CHUNK_BYTES = 1024 * 1024;

/** An empty file has one empty chunk. */
export const chunkCount = (size: number): number => Math.max(1, Math.ceil(size / CHUNK_BYTES));

export const sealedChunkBytes = (size: number, position: number): number =>
  Math.min(CHUNK_BYTES, size - position * CHUNK_BYTES) + ENVELOPE_BYTES;

/** A chunk opens only at its own position in a file of its own size, so a file can't be cut or reordered. */
export interface ChunkCipher {
  seal(position: number, plaintext: Bytes): Promise<Bytes>;
  open(position: number, sealed: Bytes): Promise<Bytes>;
}

export async function deriveChunkCipher(key: Secret<'attachment'>, id: string, size: number): Promise<ChunkCipher> {
  const cipherKey = await importCipherKey(key);
  const contextOf = (position: number): Bytes => context('attachment-chunk', id, size, position);
  return {
    seal: (position, plaintext) => sealEnvelope(cipherKey, contextOf(position), plaintext),
    open: (position, sealed) => openEnvelope(cipherKey, contextOf(position), sealed),
  };
}
