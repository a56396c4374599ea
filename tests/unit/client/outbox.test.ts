import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { MemoryStore } from '@/lib/client/store/memory-store';
import { stampEdits } from '@/lib/client/sync/edit';
import { Outbox } from '@/lib/client/sync/outbox';
import { editsIn, receiptFor } from '@/lib/client/sync/receipt';

const edits = (count, vaultOf = (_) => 'a') =>
  stampEdits(
    Array.from({ length: count }, (_, index) => ({
      vaultId: vaultOf(index),
      recordId: `${index}`,
      base: null,
      next: null,
    })),
  );
const ids = (list) => Array.from(list, ({ id }) => id);

async function reopened(store) {
  const outbox = new Outbox(store);
  (await outbox.read())();
  return outbox;
}

test('edits keep their order over many batches, and those put first come first', async () => {
  const store = new MemoryStore();
  const [later, first] = [edits(2500), edits(12_500)];
  await new Outbox(store).add([later]);
  await new Outbox(store).add([first], true);
  expect(ids((await reopened(store)).sendable('a'))).toEqual(ids([...first, ...later]));
});

test('a receipt covers exactly the edits of its write', () =>
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: 1, max: 80 }), { minLength: 1 }),
      fc.nat(300),
      fc.nat(300),
      (runs, start, length) => {
        const waiting = runs
          .flatMap((count) => edits(count, (index) => 'ab'[index % 2]))
          .filter(({ vaultId }) => vaultId === 'a');
        const written = waiting.slice(start, start + length);
        expect(ids(editsIn([receiptFor(written)], waiting))).toEqual(ids(written));
      },
    ),
  ));

test('the sent part of a batch leaves the store, and what waits for the rest goes on waiting', async () => {
  const store = new MemoryStore();
  const [copies, originals] = [edits(4), edits(1, () => 'b')];
  const outbox = new Outbox(store);
  await outbox.add([copies, originals]);
  const otherTab = await reopened(store);
  outbox.markSent(copies.slice(0, 3));
  await outbox.removeSent();
  (await otherTab.read())();
  for (const view of [outbox, otherTab, await reopened(store)])
    expect([ids(view.sendable('a')), ids(view.sendable('b'))]).toEqual([[copies[3].id], []]);
  outbox.markSent(copies);
  expect(ids(outbox.sendable('b'))).toEqual(ids(originals));
});
