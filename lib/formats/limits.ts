import { MAX_FOLDER_DEPTH } from '@/lib/items/folders';
import { StrongroomError } from '@/lib/protocol/errors';

export const IMPORT_LIMITS = {
  bytes: 500 * 1024 * 1024,
  keyFileBytes: 100 * 1024 * 1024,
  /** All that a compressed file unpacks to. */
  unpackedBytes: 1024 * 1024 * 1024,
  /** Also the most folders. */
  items: 250_000,
  /** Of folders, and of a file's own structure. */
  depth: MAX_FOLDER_DEPTH,
} as const;

export function checkImportSize(bytes: number): void {
  if (bytes > IMPORT_LIMITS.bytes) throw new StrongroomError('too_large', 'The file is larger than 500 MB.');
}

export function checkKeyFileSize(bytes: number): void {
  if (bytes > IMPORT_LIMITS.keyFileBytes) throw new StrongroomError('too_large', 'The key file is larger than 100 MB.');
}

export function checkCount(count: number, what: 'items' | 'folders'): void {
  if (count <= IMPORT_LIMITS.items) return;
  const limit = IMPORT_LIMITS.items.toLocaleString('en');
  throw new StrongroomError('too_large', `The file has more than ${limit} ${what}. Split it and import each part.`);
}

export function checkDepth(depth: number, what: 'folders' | 'data'): void {
  if (depth <= IMPORT_LIMITS.depth) return;
  throw new StrongroomError('too_large', `The file has ${what} nested more than ${IMPORT_LIMITS.depth} levels deep.`);
}

export function checkUnpacked(bytes: number): void {
  if (bytes > IMPORT_LIMITS.unpackedBytes)
    throw new StrongroomError('too_large', 'The file unpacks to more than 1 GB.');
}

/** The most that a file may ask of key derivation. `argon2Work` is memory times passes. */
const COST_CEILINGS = {
  argon2Memory: { most: 1024, unit: 'MiB of memory for Argon2' },
  argon2Work: { most: 16_384, unit: 'MiB, over all passes, for Argon2' },
  argon2Lanes: { most: 64, unit: 'Argon2 lanes' },
  scryptMemory: { most: 256, unit: 'MiB of memory for scrypt' },
  pbkdf2Rounds: { most: 10_000_000, unit: 'PBKDF2 rounds' },
  aesRounds: { most: 300_000_000, unit: 'AES-KDF rounds' },
} as const;

/** Call it before deriving anything. */
export function checkCost(what: keyof typeof COST_CEILINGS, asked: number): void {
  const { most, unit } = COST_CEILINGS[what];
  if (asked <= most) return;
  throw new StrongroomError(
    'too_large',
    `Opening the file takes ${asked.toLocaleString('en')} ${unit}, and the limit is ${most.toLocaleString('en')}. ` +
      'Save a copy with a lower key-derivation setting, and import that.',
  );
}
