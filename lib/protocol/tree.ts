import { concat, type Bytes } from '@/lib/crypto/bytes';
import { fromUuid, toBase64 } from '@/lib/crypto/encoding';
import { HASH_BYTES, sha256 } from '@/lib/crypto/hash';
import { context } from '@/lib/crypto/purpose';
import { ID_BYTES, LEAF_BYTES, type Leaf } from './leaf';

/**
 * The hash tree has two levels. A bucket is the leaves whose ids start with one byte, joined in the order of their
 * ids; the root covers the 256 buckets' hashes. An empty bucket's hash is all zeros.
 */
export const BUCKETS = 256;

export type Bucket = Bytes;
export type BucketHashes = Bytes;

export const EMPTY_BUCKET: Bucket = new Uint8Array(0);
export const emptyBucketHashes = (): BucketHashes => new Uint8Array(BUCKETS * HASH_BYTES);
export const bucketOf = (id: string): number => parseInt(id.slice(0, 2), 16);

function compareIds(a: Uint8Array, offset: number, b: Uint8Array): number {
  for (let i = 0; i < ID_BYTES; i++) {
    const difference = (a[offset + i] as number) - (b[i] as number);
    if (difference !== 0) return difference;
  }
  return 0;
}

/** The offset of the first leaf whose id is not below `id`. */
function seek(bucket: Bucket, id: Uint8Array): number {
  let low = 0;
  let high = bucket.length / LEAF_BYTES;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (compareIds(bucket, middle * LEAF_BYTES, id) < 0) low = middle + 1;
    else high = middle;
  }
  return low * LEAF_BYTES;
}

const holds = (bucket: Bucket, offset: number, id: Uint8Array): boolean =>
  offset < bucket.length && compareIds(bucket, offset, id) === 0;

export function findLeaf(bucket: Bucket, id: string): Leaf | undefined {
  if (bucket.length === 0) return undefined;
  const bytes = fromUuid(id);
  const offset = seek(bucket, bytes);
  return holds(bucket, offset, bytes) ? bucket.subarray(offset, offset + LEAF_BYTES) : undefined;
}

/** A new bucket with the leaves put in, each in place of the one with its id. Their ids must differ. */
function withLeaves(bucket: Bucket, leaves: Leaf[]): Bucket {
  const parts: Bytes[] = [];
  let taken = 0;
  for (const leaf of leaves.sort((a, b) => compareIds(a, 0, b))) {
    const offset = seek(bucket, leaf);
    if (offset > taken) parts.push(bucket.subarray(taken, offset));
    parts.push(leaf);
    taken = holds(bucket, offset, leaf) ? offset + LEAF_BYTES : offset;
  }
  parts.push(bucket.subarray(taken));
  return concat(parts);
}

export interface TreeChange {
  /** Only the buckets that changed. */
  buckets: Map<number, Bucket>;
  hashes: BucketHashes;
  root: string;
}

/** The tree with these leaves put in. Its inputs stay as they are. */
export async function changeTree(
  hashes: BucketHashes,
  bucketAt: (index: number) => Bucket,
  leaves: Iterable<Leaf>,
): Promise<TreeChange> {
  const grouped = new Map<number, Leaf[]>();
  for (const leaf of leaves) {
    const group = grouped.get(leaf[0] as number);
    if (group) group.push(leaf);
    else grouped.set(leaf[0] as number, [leaf]);
  }
  const changed = { buckets: new Map<number, Bucket>(), hashes: new Uint8Array(hashes) };
  await Promise.all(
    Array.from(grouped, async ([index, group]) => {
      const bucket = withLeaves(bucketAt(index), group);
      changed.buckets.set(index, bucket);
      changed.hashes.set(await sha256(bucket), index * HASH_BYTES);
    }),
  );
  return { ...changed, root: await rootOf(changed.hashes) };
}

export async function rootOf(hashes: BucketHashes): Promise<string> {
  return toBase64(await sha256(context('tree-root', hashes)));
}
