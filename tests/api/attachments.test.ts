import { afterAll, expect, test } from '@jest/globals';
import { createHash, randomBytes } from 'node:crypto';
import { attachFile, detachFile } from '@/lib/client/attachments/attach';
import { download } from '@/lib/client/attachments/transfer';
import { createItem, eraseItems, itemAt, moveItems, trashItems } from '@/lib/client/edits/items';
import { createVault, deleteVault } from '@/lib/client/vaults/manage-vaults';
import { Catalog } from '@/lib/client/view/catalog';
import { addLogin, anotherDevice, login, newAccount, newDevice, setValues, synced, titles } from '../support/accounts';
import { query } from '../support/database';
import { apiOf } from '../support/http';
import { offline, startProxy } from '../support/proxy';
import { useScratch } from '../support/scratch';

const MB = 2 ** 20;
const server = await useScratch().server({ env: { ACCOUNT_QUOTA_MB: '6' } });
const proxy = await startProxy(server.url);
afterAll(proxy.close);

const digest = (bytes) => createHash('sha256').update(bytes).digest('hex');
const filesOf = (session, ref) => itemAt(session.documents, ref).attachments;
const stored = async ({ identity }) =>
  (
    await query(server.databaseUrl, 'SELECT size FROM attachments WHERE account_id = $1 ORDER BY size', [identity.id])
  ).map(({ size }) => size);

async function read(session, file) {
  const chunks = [];
  for await (const chunk of download(session.connection, file)) chunks.push(chunk);
  return Buffer.concat(chunks);
}

async function start() {
  const account = await newAccount({ device: newDevice(proxy.url) });
  const ref = await addLogin(account.session, 'Papers');
  const attach = (size, options?) =>
    attachFile(account.session, ref, new Blob([randomBytes(size)]), `${size}.bin`, options);
  return { ...account, account, ref, attach };
}

test('files of awkward sizes reach another device exactly, with progress, and never in the clear', async () => {
  const { session, account, ref } = await start();
  const files = [0, 1, MB, MB + 1, 2 * MB - 1].map((size) => Buffer.alloc(size, 'a plain sentence '));
  const progress = [];
  for (const bytes of files)
    await attachFile(session, ref, new Blob([bytes]), 'secret-name.txt', {
      onProgress: ({ done }) => progress.push(done),
    });
  await synced(session);
  const other = await anotherDevice(account, newDevice(server.url));
  expect(await Promise.all(filesOf(other, ref).map((file) => read(other, file).then(digest)))).toEqual(
    files.map(digest),
  );
  expect(progress).toEqual([0, 1, MB, MB, MB + 1, MB, 2 * MB - 1]);
  expect(proxy.traffic.filter(({ body }) => body.includes('plain sentence') || body.includes('secret-name'))).toEqual(
    [],
  );
});

test('two devices that attach at once keep both files', async () => {
  const { session, account, ref, attach } = await start();
  await synced(session);
  const other = await anotherDevice(account, newDevice(server.url));
  await attach(10);
  await attachFile(other, ref, new Blob(['other']), 'other.txt');
  for (const device of [session, other, session]) await synced(device);
  expect(
    filesOf(session, ref)
      .map(({ name }) => name)
      .sort(),
  ).toEqual(['10.bin', 'other.txt']);
});

test('an upload outlasts a dropped connection, and a cancelled or oversized one leaves nothing', async () => {
  const { session, ref, attach } = await start();
  let toLose = 2;
  proxy.meddle = async ({ method }, pass) => (method === 'PUT' && toLose-- > 0 ? pass().then(offline) : pass());
  await attach(MB + 5);
  proxy.meddle = null;
  const cancel = new AbortController();
  await expect(attach(3 * MB, { signal: cancel.signal, onProgress: () => cancel.abort() })).rejects.toMatchObject({
    name: 'AbortError',
  });
  await expect(attachFile(session, ref, { size: 100 * MB + 1 }, 'large')).rejects.toThrow('larger than 100 MB');
  const api = await apiOf(session);
  expect((await api('POST', '/api/attachments', { id: crypto.randomUUID(), size: 100 * MB + 1 })).body.error).toBe(
    'too_large',
  );
  expect((await api('PUT', `/api/attachments/${filesOf(session, ref)[0].id}/chunks/1`, 'too short')).status).toBe(400);
  expect([await stored(session), (await read(session, filesOf(session, ref)[0])).length]).toEqual([[MB + 5], MB + 5]);
});

test('an upload that has stalled gives its room to the next', async () => {
  const { session, attach } = await start();
  const id = crypto.randomUUID();
  await (
    await apiOf(session)
  )('POST', '/api/attachments', { id, size: 5 * MB });
  await expect(attach(2 * MB)).rejects.toMatchObject({ code: 'quota_exceeded' });
  await query(server.databaseUrl, `UPDATE attachments SET touched_at = now() - interval '6 minutes' WHERE id = $1`, [
    id,
  ]);
  await attach(2 * MB);
  expect(await stored(session)).toEqual([2 * MB]);
});

test('an item saved from a deleted vault says which files went with the vault', async () => {
  const { session, account } = await start();
  const doomed = await createVault(session, 'Doomed');
  const ref = await addLogin(session, 'Deeds', {}, doomed);
  await attachFile(session, ref, new Blob(['text']), 'deeds.pdf');
  await setValues(await synced(session), ref, { password: 'unsent' });
  await deleteVault(await anotherDevice(account, newDevice(server.url)), doomed);
  await session.sync.run();
  expect(session.sync.status()).toMatchObject({
    waiting: 0,
    problems: [{ message: expect.stringContaining('deeds.pdf (Deeds)') }],
  });
});

test('past the quota a file is refused, while reading, editing and deleting go on and make room', async () => {
  const { session, ref, attach } = await start();
  const racing = await Promise.allSettled([attach(4 * MB), attach(4 * MB)]);
  expect(racing.map(({ reason }) => reason?.code).sort()).toEqual(['quota_exceeded', undefined]);
  await expect(attach(3 * MB)).rejects.toThrow('no room for 3 MB more: the account uses 4 MB of its 6 MB');
  await setValues(session, ref, { password: 'still saved' });
  const [file] = filesOf(await synced(session), ref);
  expect(await read(session, file)).toHaveLength(4 * MB);

  const undo = await detachFile(session.documents, ref, file.id);
  await synced(session);
  await attach(MB);
  await undo();
  expect(await read(await synced(session), file)).toHaveLength(4 * MB);
  await detachFile(session.documents, ref, file.id);
  await synced(session);
  await attach(3 * MB);
  expect(await stored(session)).toEqual([MB, 3 * MB]);
  await expect(read(session, file)).rejects.toThrow('no longer has');
});

test('a file follows its item to another vault, and goes with its last item or vault', async () => {
  const { session, ref, attach } = await start();
  await attach(100);
  const target = await createVault(session, 'Work');
  const [moved] = await moveItems(new Catalog(session.documents), [ref], target, null);
  await eraseItems(session.documents, [ref]);
  expect(await read(await synced(session), filesOf(session, moved)[0])).toHaveLength(100);
  await deleteVault(session, target);
  expect(await stored(session)).toEqual([]);
});

test("listing another account's file in a record gives no access to it", async () => {
  const [owner, other] = [await start(), await start()];
  await owner.attach(10);
  const attachments = filesOf(await synced(owner.session), owner.ref);
  await createItem(other.session.documents, other.vaultId, login('Borrowed', {}, { attachments }));
  await expect(read(await synced(other.session), attachments[0])).rejects.toMatchObject({ code: 'not_found' });
});

test('records past the quota wait on the device, and deleting others lets them through', async () => {
  const { session, vaultId } = await start();
  const large = (title) => createItem(session.documents, vaultId, login(title, {}, { notes: 'n'.repeat(900_000) }));
  const refs = [];
  for (let count = 0; count < 6; count++) refs.push(await large('Fits'));
  await synced(session);
  await large('Waits');
  await session.sync.run();
  expect(session.sync.status()).toMatchObject({
    waiting: 1,
    problems: [{ kind: 'refused', message: expect.stringContaining('no room') }],
  });
  await trashItems(session.documents, refs.slice(0, 2));
  await eraseItems(session.documents, refs.slice(0, 2));
  expect(titles(await synced(session))).toEqual(['Fits', 'Fits', 'Fits', 'Fits', 'Papers', 'Waits']);

  const api = await apiOf(session);
  const app = (await api('POST', '/api/vaults', { name: 'app' })).body.id;
  const blob = { type: 'blob', encrypted_data: randomBytes(2 * MB).toString('base64') };
  expect(await api('POST', `/api/vaults/${app}/records`, blob)).toMatchObject({
    status: 413,
    body: { error: 'quota_exceeded' },
  });
  const [{ bytes }] = await query(
    server.databaseUrl,
    `SELECT sum(length(data))::int AS bytes FROM (SELECT vault_id, data FROM records UNION ALL SELECT vault_id, data FROM record_versions) t WHERE vault_id = $1`,
    [vaultId],
  );
  expect((await api('GET', '/api/account/usage')).body).toEqual({
    quota_bytes: 6 * MB,
    record_bytes: bytes,
    attachment_bytes: 0,
  });
});
