import { beforeAll, expect, test } from '@jest/globals';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setPreferences } from '@/lib/client/edits/account-records';
import { itemAt } from '@/lib/client/edits/items';
import { prepareExport } from '@/lib/client/export/prepare-export';
import { Health } from '@/lib/client/health/health';
import { setPin } from '@/lib/client/security/factors';
import { isTrap } from '@/lib/client/traps/marks';
import { createTrap, deleteTrap, listTraps } from '@/lib/client/traps/traps';
import { startTravel } from '@/lib/client/travel/travel-mode';
import { createVault } from '@/lib/client/vaults/manage-vaults';
import { Catalog } from '@/lib/client/view/catalog';
import {
  addLogin,
  freshEmail,
  login,
  newAccount,
  newDevice,
  PASSWORD,
  sharedServer,
  synced,
  titles,
} from '../support/accounts';
import { sha1 } from '../support/breach-service';
import { commandWith } from '../support/command';
import { sql } from '../support/database';
import { apiOf, request } from '../support/http';
import { mustNotLeak } from '../support/leaks.js';
import { mailsTo, mailTo, markVerified } from '../support/mail';
import { rewriting, startProxy } from '../support/proxy';
import { until, useScratch } from '../support/scratch';

const [TRAPS, REAL] = ['/api/security/canary-traps', 'vT7#qLm2-Xr9!pWd'];
const scratch = useScratch();
const proxy = await startProxy(sharedServer());
scratch.later(proxy.close);
let session, email, vaultId, catalog, api, real;

beforeAll(async () => {
  ({ session, email, vaultId } = await newAccount({ device: newDevice(proxy.url) }));
  [catalog, api] = [new Catalog(session.documents), await apiOf(session)];
  real = await addLogin(session, 'Bank', { password: REAL });
});

const trigger = (canary_token) => request('POST', `${TRAPS}/trigger`, { body: { canary_token } });
const rowOf = async ({ id }) => (await sql('SELECT * FROM traps WHERE id = $1', [id]))[0];
const hit = (trap, times) =>
  until(async () => (await rowOf(trap)).hits >= times && (await rowOf(trap)).origin !== null);
const signInWith = (password) =>
  request('POST', '/portal/login', { body: String(new URLSearchParams({ username: 'x', password })) });

test('a server can’t choose the mark by which a device knows a trap', async () => {
  proxy.meddle = rewriting(/^POST .*canary-traps$/, (trap) => ({ ...trap, canary_token: 'bankofamerica0123456789' }));
  await expect(createTrap(session, catalog, { kind: 'login', vaultId })).rejects.toMatchObject({ code: 'tampered' });
  proxy.meddle = null;
});

test('every hit is counted, one mail goes out, and every token gets the same answer', async () => {
  const [label, alert_email] = ['<b>Old laptop</b>', freshEmail()];
  expect((await api('POST', TRAPS, { label, alert_email })).status).toBe(403);
  await markVerified(email);
  const { status, body: trap } = await api('POST', TRAPS, { label, alert_email });
  mustNotLeak(trap.canary_token, label);
  expect([status, trap.trigger_count, trap.last_triggered_at]).toEqual([201, 0, null]);
  expect((await rowOf(trap)).sealed.includes(alert_email)).toBe(false);

  const tokens = [...Array(20).fill(trap.canary_token), 'unknown', '', '\0', 'x'.repeat(50_000)];
  const answers = await Promise.all(tokens.map(trigger));
  expect(new Set(answers.map(({ status, text }) => status + text))).toEqual(new Set(['200{"status":"ok"}']));
  await hit(trap, 20);
  expect(await listTraps(session)).toMatchObject([
    {
      label,
      alert_email,
      trigger_count: 20,
      last_triggered_at: expect.any(String),
      origin: { address: expect.stringMatching(/127\.0\.0\.1|::1/) },
    },
  ]);
  const mail = await mailTo(alert_email);
  expect([mail.text.includes(label), mail.html.includes(label)]).toEqual([true, false]);

  // Mail goes out in order, so a second alert would be there before this one.
  const { body: later } = await api('POST', TRAPS);
  await trigger(later.canary_token);
  await mailTo(email, /"Canary trap"/);
  expect(await mailsTo(alert_email)).toHaveLength(1);
  for (const { id } of [trap, later]) expect((await api('DELETE', `${TRAPS}/${id}`)).status).toBe(204);
  expect((await api('GET', TRAPS)).body.data).toEqual([]);
});

test('each kind is an ordinary item, and goes off where it leads', async () => {
  const uses = {
    login: ({ values }, wrong = '') => signInWith(values.password + wrong),
    link: ({ urls }, wrong = '') => request('GET', new URL(urls[0].url).pathname + wrong),
    api_key: ({ urls, values }, wrong = '') =>
      request('GET', new URL(urls[0].url).pathname, { token: values.key + wrong }),
  };
  for (const [kind, use] of Object.entries(uses)) {
    const trap = await createTrap(session, catalog, { kind, vaultId });
    const item = itemAt(session.documents, trap.item);
    expect(Object.keys(item).sort()).toEqual(Object.keys(itemAt(session.documents, real)).sort());
    expect(isTrap(catalog, item)).toBe(true);
    const answers = await Promise.all([use(item), use(item, 'x')]);
    const [right, wrong] = answers.map(({ status, text }) => status + text.replace(/nonce="[^"]+"/, ''));
    expect(right).toBe(wrong);
    expect(right + JSON.stringify(item)).not.toMatch(/strongroom|canary|\btrap\b/i);
    await hit(trap, 1);
    expect((await rowOf(trap)).hits).toBe(1);
    await deleteTrap(session, catalog, trap.id);
  }
  expect(titles(session)).toEqual(['Bank']);
  expect(isTrap(catalog, itemAt(session.documents, real))).toBe(false);
});

test('health counts a trap like any item, and sends nothing of it', async () => {
  const trap = await createTrap(session, catalog, { kind: 'login', vaultId });
  const second = await createTrap(session, catalog, { kind: 'login', vaultId });
  await setPreferences(catalog, { breachCheck: true });
  const asked = [];
  proxy.meddle = async (exchange, pass) => {
    const [, prefix] = exchange.path.split('/api/breach?prefix=');
    if (!prefix) return rewriting(/breach\/status/, () => ({ enabled: true }))(exchange, pass);
    asked.push(prefix);
    return { status: 200, body: Buffer.from(`${'0'.repeat(35)}:3`) };
  };
  const health = new Health(session.connection, catalog);
  await health.breaches.run();
  proxy.meddle = null;
  expect(asked).toEqual([sha1(REAL).slice(0, 5)]);
  expect(health.summary()).toMatchObject({
    counts: { items: 3, passwords: 3 },
    breach: { checked: 3, unchecked: 0 },
    findings: { duplicates: 0, reused: 0 },
  });
  expect((await rowOf(trap)).hits).toBe(0);
  for (const { id } of [trap, second]) await deleteTrap(session, catalog, id);
});

test("an export's trap is only in its file, and its alert names that file", async () => {
  const strongroom = commandWith({
    STRONGROOM_HOME: scratch.folder(),
    STRONGROOM_SERVER: sharedServer(),
    STRONGROOM_PASSWORD: PASSWORD,
  });
  const output = join(scratch.folder(), 'for-the-accountant.json');
  await synced(session);
  await strongroom('login', email);
  expect((await strongroom('export', '--format', 'bitwarden', '--output', output, '--trap')).code).toBe(0);
  const extra = JSON.parse(readFileSync(output, 'utf8')).items.filter(
    ({ name, deletedDate }) => name !== 'Bank' && !deletedDate,
  );
  expect(extra).toHaveLength(1);
  const { password } = extra[0].login;
  mustNotLeak(password);
  expect(titles(await synced(session))).toEqual(['Bank']);
  expect(isTrap(catalog, login('Imported again', { password }))).toBe(true);
  await signInWith(password);
  await mailTo(email, /Bitwarden JSON export to for-the-accountant\.json/);
  expect(JSON.parse((await strongroom('trap', 'list', '--json')).stdout)).toMatchObject([{ trigger_count: 1 }]);

  const write = async (format) =>
    text((await prepareExport(session, catalog, { format })).write(undefined, undefined, {}));
  expect(await write('dotenv')).toMatch(/^\w+_API_KEY=["']?\w{40}/m);
  await expect(write('kdbx')).rejects.toMatchObject({ code: 'invalid_input' });
});

test("a deleted or replaced account's traps are dead, travel hides them, and managing them needs the PIN", async () => {
  const trap = await createTrap(session, catalog, { kind: 'login', vaultId: await createVault(session, 'Home') });
  const { password } = itemAt(session.documents, trap.item).values;
  for (const change of ['deleted_at = now()', "deleted_at = NULL, role = 'retired'"]) {
    await sql(`UPDATE accounts SET ${change} WHERE id = $1`, [session.identity.id]);
    await trigger(password);
  }
  expect((await rowOf(trap)).hits).toBe(0);
  await sql("UPDATE accounts SET role = 'main' WHERE id = $1", [session.identity.id]);

  await startTravel(session, [vaultId]);
  expect((await listTraps(session)).map(({ id }) => id)).not.toContain(trap.id);
  await trigger(password);
  await hit(trap, 1);

  await setPin(session, PASSWORD, '2468');
  await sql('UPDATE sessions SET confirmed_at = NULL WHERE account_id = $1', [session.identity.id]);
  for (const [method, path] of [
    ['GET', TRAPS],
    ['POST', TRAPS],
    ['DELETE', `${TRAPS}/${trap.id}`],
  ])
    expect((await api(method, path)).body.error).toBe('confirmation_required');
});
