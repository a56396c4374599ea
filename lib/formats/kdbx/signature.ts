import { toHex } from '@/lib/crypto/encoding';

export const KDBX_SIGNATURE = '03d9a29a67fb4bb5';
const KINDS = new Map<string, 'kdbx' | 'kdb'>([
  [KDBX_SIGNATURE, 'kdbx'],
  ['03d9a29a66fb4bb5', 'kdbx'],
  ['03d9a29a65fb4bb5', 'kdb'],
]);

/** `kdb` is the database of KeePass 1.x. */
export function databaseKind(bytes: Uint8Array): 'kdbx' | 'kdb' | undefined {
  return KINDS.get(toHex(bytes.subarray(0, 8)));
}
