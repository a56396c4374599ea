import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { toHex } from '@/lib/crypto/encoding';
import { leafId, nextLeaf } from '@/lib/protocol/leaf';
import { bucketOf, changeTree, EMPTY_BUCKET, emptyBucketHashes, findLeaf } from '@/lib/protocol/tree';

// Few buckets and few ids, so that leaves share buckets and replace each other.
const id = fc
  .tuple(fc.constantFrom('00', '7f', 'ff'), fc.nat(9))
  .map(([a, b]) => `${a}000000-0000-4000-8000-00000000000${b}`);
const writes = fc.array(fc.uniqueArray(id, { minLength: 1 }), { minLength: 1 });
const whole = (leaves) => changeTree(emptyBucketHashes(), () => EMPTY_BUCKET, leaves);

test('a tree grown write by write has the root of one built at once, in any order', () =>
  fc.assert(
    fc.asyncProperty(writes, async (batches) => {
      const [buckets, newest] = [new Map(), new Map()];
      const bucketAt = (index) => buckets.get(index) ?? EMPTY_BUCKET;
      let tree = { hashes: emptyBucketHashes() };
      for (const ids of batches) {
        const next = (id) =>
          nextLeaf(findLeaf(bucketAt(bucketOf(id)), id), { id, state: 'live', sealed: Uint8Array.of(1) });
        const leaves = await Promise.all(ids.map(next));
        tree = await changeTree(tree.hashes, bucketAt, leaves);
        for (const [index, bucket] of tree.buckets) buckets.set(index, bucket);
        for (const leaf of leaves) newest.set(leafId(leaf), leaf);
      }
      expect((await whole([...newest.values()].reverse())).root).toBe(tree.root);
      for (const [id, leaf] of newest) expect(toHex(findLeaf(bucketAt(bucketOf(id)), id))).toBe(toHex(leaf));
    }),
  ));

test('the root changes with any byte of a leaf, and without the leaf', async () => {
  const [leaf, other] = await Promise.all(
    ['1', '2'].map((digit) =>
      nextLeaf(undefined, {
        id: `aa000000-0000-4000-8000-00000000000${digit}`,
        state: 'live',
        sealed: Uint8Array.of(1),
      }),
    ),
  );
  const roots = [await whole([leaf, other]), await whole([other])];
  for (const index of leaf.keys())
    roots.push(await whole([leaf.map((byte, at) => (at === index ? byte ^ 16 : byte)), other]));
  expect(new Set(roots.map(({ root }) => root)).size).toBe(roots.length);
});
