import * as z from 'zod';
import { concat, equalBytes, readUint32, utf8, writeUint32, type Bytes } from '@/lib/crypto/bytes';
import { SALT_BYTES, type KdfParameters } from '@/lib/crypto/password';
import { FORMAT } from '@/lib/crypto/purpose';
import { StrongroomError } from '@/lib/protocol/errors';
import { LIMITS } from '@/lib/protocol/limits';

// docs/formats.md describes the layout.

const MAGIC = utf8('STRONGROOM-BACKUP');
export const HEADER_BYTES = MAGIC.length + 1 + SALT_BYTES + 8;
/** A frame is sealed JSON, or up to this much of a file. */
export const PIECE_BYTES = 1024 * 1024;

export const manifest = z.object({
  createdAt: z.number(),
  vaults: z.array(
    z.object({
      name: z.string(),
      folders: z.array(z.object({ path: z.array(z.string()), icon: z.string(), order: z.number() })),
    }),
  ),
  logos: z.record(z.string(), z.string()),
  /** How many entries the next frames hold. */
  entries: z.number().int().min(0),
});

export const storedEntry = z.object({
  /** A place in the manifest's `vaults`. */
  vault: z.number().int().min(0),
  /** The Collector checks it. */
  item: z.looseObject({}),
  folder: z.array(z.string()),
  pinned: z.boolean(),
  files: z.array(z.object({ name: z.string(), size: z.number().int().min(0).max(LIMITS.attachmentBytes) })),
});

export type Manifest = z.infer<typeof manifest>;
export type StoredEntry = z.infer<typeof storedEntry>;

export function uint32(value: number): Bytes {
  const bytes = new Uint8Array(4);
  writeUint32(bytes, 0, value);
  return bytes;
}

export const writeHeader = ({ salt, memoryKib, passes }: KdfParameters): Bytes =>
  concat([MAGIC, Uint8Array.of(FORMAT), salt, uint32(memoryKib), uint32(passes)]);

/** Null unless the bytes begin a backup. */
export function readHeader(bytes: Bytes): KdfParameters | null {
  if (!equalBytes(bytes.subarray(0, MAGIC.length), MAGIC)) return null;
  if (bytes.length < HEADER_BYTES) throw damaged('is cut short');
  if (bytes[MAGIC.length] !== FORMAT)
    throw new StrongroomError(
      'unreadable_file',
      'This backup is from a newer release of Strongroom. Upgrade to open it.',
    );
  return {
    salt: bytes.slice(MAGIC.length + 1, HEADER_BYTES - 8),
    memoryKib: readUint32(bytes, HEADER_BYTES - 8),
    passes: readUint32(bytes, HEADER_BYTES - 4),
  };
}

export const damaged = (how: string): StrongroomError =>
  new StrongroomError('unreadable_file', `The backup ${how}, so nothing of it was used. Try another copy.`);
