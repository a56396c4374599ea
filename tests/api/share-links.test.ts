import { beforeAll, expect, test } from '@jest/globals';
import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { createItem } from '@/lib/client/edits/items';
import { setPin } from '@/lib/client/security/factors';
import { replaceKeys } from '@/lib/client/security/replace-keys';
import { parseLink } from '@/lib/client/share-links/address';
import { createLink } from '@/lib/client/share-links/create-link';
import { listLinks, revokeLink, urlOfLink } from '@/lib/client/share-links/own-links';
import { openLink, peekLink } from '@/lib/client/share-links/read-link';
import { endTravel, startTravel } from '@/lib/client/travel/travel-mode';
import { createVault, deleteVault } from '@/lib/client/vaults/manage-vaults';
import { deriveLinkCipher, deriveLinkToken } from '@/lib/crypto/share-link';
import { newField } from '@/lib/items/create';
import { addLogin, contents, login, newAccount, newDevice, PASSWORD, sharedServer, synced } from '../support/accounts';
import { BIN, commandWith } from '../support/command';
import { sql } from '../support/database';
import { apiOf, request } from '../support/http';
import { mustNotLeak } from '../support/leaks.js';
import { rewriting, startProxy } from '../support/proxy';
import { useScratch } from '../support/scratch';

const MB = 2 ** 20;
const scratch = useScratch();
const proxy = await startProxy(sharedServer());
scratch.later(proxy.close);
let session, vaultId, api;

beforeAll(async () => {
  ({ session, vaultId } = await newAccount({ device: newDevice(proxy.url) }));
  api = await apiOf(session);
});

const b64 = (bytes) => Buffer.from(bytes).toString('base64');

async function share(subject, terms = {}) {
  const link = await createLink(session, subject, { seconds: 3600, views: 1, ...terms });
  const address = parseLink(link.url);
  const token = b64(await deriveLinkToken(address.key, link.id));
  mustNotLeak(link.url.split('#')[1], token);
  const post = (step, body) => request('POST', `/api/share/${link.id}/${step}`, { body });
  return { ...link, address, token, post };
}

const rowOf = async ({ id }) =>
  (
    await sql(
      'SELECT *, (SELECT count(*)::int FROM share_chunks WHERE link_id = id) AS chunks FROM share_links WHERE id = $1',
      [id],
    )
  )[0];
const listed = async ({ id }) => (await listLinks(session)).find((link) => link.id === id);
const filesUsed = async () => (await api('GET', '/api/account/usage')).body.attachment_bytes;
const TOMBSTONE = { sealed: null, token_hash: null, proof_hash: null, size: 0, chunks: 0 };

test('of 50 readers of a one-view file exactly one gets it, whole, and then nothing is left', async () => {
  const bytes = randomBytes(2 * MB + 17);
  const link = await share({ file: new Blob([bytes]), name: '../.plan\u202efdp.html' });
  expect(await filesUsed()).toBeGreaterThan(bytes.length);
  const outcomes = await Promise.allSettled(Array.from({ length: 50 }, () => openLink(link.address)));
  const won = outcomes.flatMap(({ value }) => value ?? []);
  expect(won).toMatchObject([{ name: '_.plan_fdp.html', viewsLeft: 0 }]);
  expect(outcomes.filter(({ reason }) => reason?.code === 'not_found')).toHaveLength(49);
  expect(await rowOf(link)).toMatchObject({ ended: 'used', views: 1, sealed: null, chunks: 3 });
  expect((await link.post('chunks/0', { ticket: link.token })).status).toBe(404);

  expect((await buffer(won[0].read())).equals(bytes)).toBe(true);
  expect(await rowOf(link)).toMatchObject(TOMBSTONE);
  await expect(buffer(won[0].read())).rejects.toMatchObject({ code: 'not_found' });
  expect(await filesUsed()).toBe(0);
});

test('a stranger spends nothing and learns nothing, however the link ended', async () => {
  const [live, used, expired, revoked] = await Promise.all([1, 2, 3, 4].map(() => share({ text: 'x' })));
  await openLink(used.address);
  await revokeLink(session, revoked.id);
  await sql("UPDATE share_links SET expires_at = now() - interval '1 second' WHERE id = $1", [expired.id]);
  const unknown = await request('POST', `/api/share/${crypto.randomUUID()}/peek`, { body: { token: live.token } });
  const { proof } = await deriveLinkCipher(live.address.key, live.id);
  for (const step of ['peek', 'open'])
    for (const link of [{ ...live, token: used.token }, used, expired, revoked])
      expect(await link.post(step, { token: link.token, proof: b64(proof) })).toMatchObject({
        status: 404,
        text: unknown.text,
      });
  expect(await peekLink(live.address)).toMatchObject({ views_left: 1, passphrase: false });
  expect(await rowOf(live)).toMatchObject({ views: 0, wrong_tries: 0 });

  await sql("UPDATE share_links SET expires_at = now() - interval '31 days' WHERE id = $1", [used.id]);
  await share({ text: 'Making a link purges those of its account.' });
  expect(await rowOf(expired)).toMatchObject({ ...TOMBSTONE, ended: 'expired' });
  expect(await rowOf(revoked)).toMatchObject({ ...TOMBSTONE, ended: 'revoked' });
  expect(await rowOf(used)).toBeUndefined();
});

test('a passphrase is part of the key, and guesses made at once get ten tries', async () => {
  const [text, passphrase] = ['the safe is behind the clock', 'caf\u00e9 au lait'];
  const link = await share({ text }, { passphrase, views: 5 });
  await expect(openLink(link.address)).rejects.toMatchObject({ code: 'wrong_password', extra: { tries_left: 9 } });
  expect(await openLink(link.address, 'cafe\u0301 au lait')).toEqual({ kind: 'text', text, viewsLeft: 4 });
  const keyAlone = await deriveLinkCipher(link.address.key, link.id);
  await expect(keyAlone.open(new Uint8Array((await rowOf(link)).sealed))).rejects.toThrow('does not open');
  const sent = proxy.traffic.map(({ path, body }) => `${path} ${body.toString('latin1')}`).join();
  for (const secret of [text, 'au lait', link.url.split('#')[1]]) expect(sent.includes(secret)).toBe(false);

  const guess = () => link.post('open', { token: link.token, proof: b64(randomBytes(32)) });
  const answers = await Promise.all(Array.from({ length: 25 }, guess));
  expect(answers.filter(({ status }) => status === 403)).toHaveLength(9);
  expect(await rowOf(link)).toMatchObject({ ...TOMBSTONE, ended: 'blocked', wrong_tries: 10, views: 1 });
});

test('an item goes without its past, and its one-time code only when asked', async () => {
  const more = {
    fields: [newField('Other code', 'otpauth://totp/x?secret=GEZDGNBV', true), newField('Branch', 'North')],
    passwordHistory: [{ password: 'earlier', until: 1 }],
    tags: ['private'],
  };
  const item = await createItem(session.documents, vaultId, login('Bank', { password: 'now', totp: 'JBSWY3DP' }, more));
  expect(await openLink((await share({ item })).address)).toEqual({
    kind: 'item',
    title: 'Bank',
    rows: [
      { label: 'Password', value: 'now', secret: true },
      { label: 'Branch', value: 'North', secret: false },
    ],
    viewsLeft: 0,
  });
  const { rows } = await openLink((await share({ item, withCode: true })).address);
  expect(rows).toContainEqual({ label: 'One-time code setup key', value: 'JBSWY3DP', secret: true });
});

test('revoking stops a download, an unfinished file does not open, and swapped contents are refused', async () => {
  const link = await share({ file: new Blob([]), name: 'empty' }, { views: null });
  expect(await buffer((await openLink(link.address)).read())).toHaveLength(0);
  const opened = await openLink(link.address);
  const other = await share({ text: 'another' });
  const sealed = b64((await rowOf(other)).sealed);
  proxy.meddle = rewriting(/\/open$/, (answer) => ({ ...answer, sealed }));
  await expect(openLink(link.address)).rejects.toMatchObject({ code: 'tampered' });
  proxy.meddle = null;
  await revokeLink(session, link.id);
  await expect(buffer(opened.read())).rejects.toMatchObject({ code: 'not_found' });
  expect(await rowOf(link)).toMatchObject(TOMBSTONE);

  const stop = new AbortController();
  const options = { signal: stop.signal, onProgress: () => stop.abort(new Error('Stopped')) };
  const large = { file: new Blob([randomBytes(MB + 1)]), name: 'large' };
  await expect(createLink(session, large, { seconds: 60, views: 1 }, options)).rejects.toThrow('Stopped');
  expect(await rowOf((await listLinks(session))[0])).toMatchObject({ ...TOMBSTONE, ended: 'revoked' });

  const { token } = link;
  const bare = { token, proof: token, passphrase: false, sealed: 'AAAA', expires_in: 60, max_views: 1 };
  const reserve = (more) => api('POST', '/api/share-links', { ...bare, id: crypto.randomUUID(), ...more });
  for (const bad of [{ file_size: 100 * MB + 1 }, { expires_in: 31 * 86_400 }, { max_views: 0 }])
    expect((await reserve(bad)).status).toBe(400);
  const reserved = await Promise.all(Array.from({ length: 12 }, () => reserve({ file_size: 100 * MB })));
  const made = reserved.filter(({ status }) => status === 201).map(({ body }) => body.id);
  expect([made.length, reserved.filter(({ body }) => body.error === 'quota_exceeded').length]).toEqual([10, 2]);
  expect((await request('POST', `/api/share/${made[0]}/open`, { body: { token, proof: token } })).status).toBe(404);
  expect((await api('PUT', `/api/share-links/${made[0]}/chunks/0`, 'short')).status).toBe(400);
  for (const id of made) await revokeLink(session, id);
});

test('a link that a restored backup brings back is revoked again', async () => {
  const link = await share({ text: 'once' }, { title: 'For Ann' });
  const before = await rowOf(link);
  await openLink(link.address);
  expect(await listed(link)).toMatchObject({ title: 'For Ann', state: 'used', views: 1 });
  await sql(
    'UPDATE share_links SET ended = NULL, views = 0, sealed = $2, token_hash = $3, proof_hash = $4 WHERE id = $1',
    [link.id, before.sealed, before.token_hash, before.proof_hash],
  );
  expect(await peekLink(link.address)).toMatchObject({ views_left: 1 });
  expect(await listed(link)).toMatchObject({ state: 'revoked' });
  await expect(openLink(link.address)).rejects.toMatchObject({ code: 'not_found' });
});

test('a link is hidden with its vault, and stops with its vault or its account', async () => {
  const home = await createVault(session, 'Home');
  const link = await share({ item: await addLogin(session, 'Left at home', {}, home) });
  for (const [away, back] of [
    ['deleted_at = now()', 'deleted_at = NULL'],
    ["role = 'retired'", "role = 'main'"],
  ]) {
    await sql(`UPDATE accounts SET ${away} WHERE id = $1`, [session.identity.id]);
    await expect(openLink(link.address)).rejects.toMatchObject({ code: 'not_found' });
    await sql(`UPDATE accounts SET ${back} WHERE id = $1`, [session.identity.id]);
  }

  await startTravel(session, [vaultId]);
  expect(JSON.stringify([contents(session), await listLinks(session)])).not.toMatch(/Left at home/);
  expect((await api('GET', '/api/share-links')).text).not.toContain(link.id);
  expect(await peekLink(link.address)).toMatchObject({ views_left: 1 });
  await endTravel(session, PASSWORD);
  expect(await listed(link)).toMatchObject({ title: 'Left at home' });
  await deleteVault(session, home);
  await expect(openLink(link.address)).rejects.toMatchObject({ code: 'not_found' });
});

test('the command shares standard input, and saves a file without an account', async () => {
  const settings = {
    STRONGROOM_HOME: scratch.folder(),
    STRONGROOM_SERVER: sharedServer(),
    STRONGROOM_PASSWORD: PASSWORD,
  };
  await commandWith(settings)('login', session.email);
  const url = await new Promise((resolve) => {
    const args = [BIN, 'share', 'create', '--text', '--views', '2', '--expires', '1h'];
    execFile(process.execPath, args, { env: { ...process.env, ...settings } }, (_, stdout) =>
      resolve(stdout),
    ).stdin.end('gr\u00fcn\n');
  });
  expect(await openLink(parseLink(url))).toEqual({ kind: 'text', text: 'gr\u00fcn\n', viewsLeft: 1 });

  const link = await share({ file: new Blob(['bytes']), name: 'a.txt' });
  const [stranger, output] = [commandWith({ STRONGROOM_HOME: scratch.folder() }), join(scratch.folder(), 'saved')];
  expect(await stranger('share', 'open', link.url)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--output'),
  });
  expect((await stranger('share', 'open', link.url, '--output', output)).code).toBe(0);
  expect(readFileSync(output, 'utf8')).toBe('bytes');
});

test('making a link needs the PIN, and its key outlasts a replacement of all keys', async () => {
  const link = await share({ text: 'kept' });
  await setPin(session, PASSWORD, '2468');
  await sql('UPDATE sessions SET confirmed_at = NULL WHERE account_id = $1', [session.identity.id]);
  await expect(share({ text: 'refused' })).rejects.toMatchObject({ code: 'confirmation_required' });
  ({ session } = await replaceKeys(session, PASSWORD, 'meadow copper violin harbour 93'));
  expect(urlOfLink(await synced(session), link.id).url).toBe(link.url);
});
