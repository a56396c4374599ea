import { afterAll, expect, jest, test } from '@jest/globals';
import { trashItems } from '@/lib/client/edits/items';
import { addLogin, anotherDevice, contents, newAccount, newDevice, synced } from '../support/accounts';
import { query } from '../support/database';
import { startServer } from '../support/server';
import { until } from '../support/scratch';

const server = await startServer();
afterAll(server.stop);

test('after 30 days the trash loses its ciphertext and history, and the vault still verifies', async () => {
  const account = await newAccount({ device: newDevice(server.url) });
  const { session } = account;
  const [old, recent] = [await addLogin(session, 'Old'), await addLogin(session, 'Recent')];
  for (const ref of [old, recent]) await trashItems(session.documents, [ref]).then(() => synced(session));
  for (const [{ id }, days] of [
    [old, 31],
    [recent, 29],
  ])
    await query(server.databaseUrl, 'UPDATE records SET deleted_at = now() - make_interval(days => $2) WHERE id = $1', [
      id,
      days,
    ]);

  await server.restart();
  await until(
    async () =>
      (await query(server.databaseUrl, 'SELECT FROM records WHERE id = $1 AND data IS NULL', [old.id])).length === 1,
  );
  expect(await query(server.databaseUrl, 'SELECT record_id FROM record_versions', [])).toEqual([
    { record_id: recent.id },
  ]);
  const trash = (device) =>
    Object.values(contents(device))
      .map(({ title }) => title)
      .sort();
  expect(trash(await anotherDevice(account, newDevice(server.url)))).toEqual(['Recent']);

  // A device forgets its own copy only once its clock agrees, and its clock alone is not enough.
  expect(trash(await synced(session))).toEqual(['Old', 'Recent']);
  jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 365 * 86_400_000);
  expect(trash(await synced(session))).toEqual(['Recent']);
  jest.restoreAllMocks();
});
