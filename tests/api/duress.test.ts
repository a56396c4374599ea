import { afterAll, beforeAll, beforeEach, expect, test } from '@jest/globals';
import { readFileSync } from 'node:fs';
import { setAvatar } from '@/lib/client/account/avatar';
import { proofOf } from '@/lib/client/account/confirm';
import { changeCost, changePassword } from '@/lib/client/account/credentials';
import { loadProfile } from '@/lib/client/account/device';
import { updateProfile } from '@/lib/client/account/profile';
import { signIn, unlock } from '@/lib/client/account/sign-in';
import { refuseIfUnsent, signOut } from '@/lib/client/account/sign-out';
import { refreshUnlockKeys } from '@/lib/client/account/unlock-keys';
import { listActivity, listDevices, revokeDevices } from '@/lib/client/security/devices';
import { clearDuress, setDuress } from '@/lib/client/security/duress';
import { listFactors, removeFactor } from '@/lib/client/security/factors';
import { Catalog } from '@/lib/client/view/catalog';
import { generateDecoyItems } from '@/lib/items/decoys';
import { deviceApi } from '@/lib/protocol/api/devices';
import {
  addLogin,
  anotherDevice,
  freshEmail,
  login,
  newAccount,
  newDevice,
  PASSWORD,
  sharedServer,
  synced,
  titles,
} from '../support/accounts';
import { sql } from '../support/database';
import { addTotp, answering } from '../support/factors';
import { apiOf, request } from '../support/http';
import { mailTo, markVerified } from '../support/mail';
import { offline, startProxy } from '../support/proxy';

const DURESS = 'plum lighthouse anvil 902';
const NEXT = 'meadow quince harbour 81 tall';
const friend = freshEmail();
let proxy, account, real, laptop, totp;

const withCode = (device = newDevice()) => answering(device, async () => ({ code: await totp.freshCode() }));
const openDecoy = async () => synced(await signIn(withCode(), account.email, DURESS));
const shapeOf = (value) => JSON.stringify(value, (_, part) => (typeof part === 'string' ? part.length : part));

/** All that the server and the device show of an account, down to lengths. */
async function appearance(session) {
  const api = await apiOf(session);
  const answers = await Promise.all(
    ['', '/unlock-keys', '/factors', '/pin'].map((path) => api('GET', `/api/account${path}`)),
  );
  const spare = await session.connection.callRaw(deviceApi.getSpare, {});
  const token = await session.connection.renew();
  return [
    ...answers.map(({ body }) => shapeOf(body)),
    spare.length,
    spare[0],
    token.length,
    shapeOf(await loadProfile(session.device.store)),
  ];
}

beforeAll(async () => {
  proxy = await startProxy(sharedServer());
  account = await newAccount({ hint: 'the usual' });
  real = account.session;
  await addLogin(real, 'Real secret').then(() => synced(real));
  laptop = await anotherDevice(account, newDevice(proxy.url));
  totp = await addTotp(real);
  await setAvatar(real, new Catalog(real.documents), new Uint8Array(readFileSync('public/icons/icon-192.png')));
  await markVerified(account.email);
});
beforeEach(() => (proxy.meddle = null));
afterAll(() => proxy.close());

test('nothing shows whether a duress password is set, or that a decoy is one', async () => {
  const form = {
    masterPassword: PASSWORD,
    duressPassword: DURESS,
    items: [login('Recipes')],
    sos: { email: friend, message: 'Call <Ada>' },
  };
  await expect(setDuress(real, { ...form, masterPassword: 'another' })).rejects.toMatchObject({
    code: 'wrong_password',
  });
  await expect(setDuress(real, { ...form, duressPassword: PASSWORD })).rejects.toThrow('must differ');
  const [before, events] = [await appearance(real), await listActivity(real)];
  await setDuress(real, form);
  expect([await appearance(real), await listActivity(real)]).toEqual([before, events]);

  await expect(signIn(newDevice(), account.email, DURESS)).rejects.toMatchObject({ code: 'second_factor_required' });
  const decoy = await openDecoy();
  expect(titles(decoy)).toEqual(['Recipes']);
  expect(await appearance(decoy)).toEqual(before);
  const realSlots = (await loadProfile(real.device.store)).slots;
  expect((await loadProfile(decoy.device.store)).slots.filter((slot) => realSlots.includes(slot))).toHaveLength(1);
  const { text } = await mailTo(friend, /SOS/);
  expect(text).toContain('Call <Ada>');
});

test('offline at the lock screen it opens the decoy and removes the real copy, but not its unsent edits', async () => {
  const { device } = laptop;
  await refreshUnlockKeys(laptop);
  proxy.meddle = offline;
  await addLogin(laptop, 'Unsent');
  laptop.close();
  const [realPart] = (await device.store.list('')).find((name) => name.endsWith('.identity')).split('.');

  const decoy = await unlock(
    answering(device, () => Promise.reject(new Error('Nothing may be asked.'))),
    DURESS,
  );
  expect(titles(decoy)).toEqual(['Recipes']);
  expect((await device.store.list('')).filter((name) => name.includes(realPart))).toEqual([
    expect.stringMatching(/^kept\..*outbox/),
  ]);
  await expect(unlock(device, PASSWORD)).rejects.toMatchObject({ code: 'wrong_password' });
  await refuseIfUnsent(device);

  proxy.meddle = null;
  decoy.connection.signInAfresh = undefined;
  await addLogin(decoy, 'Added under pressure').then(() => synced(decoy));
  await mailTo(friend, /SOS/, { count: 2 });
  await signOut(device, decoy.connection);

  expect(titles(await anotherDevice(account, withCode(device)))).toEqual(['Real secret', 'Unsent']);
});

test('a decoy’s sign-in never leads to the real account without its second factor', async () => {
  const decoy = await openDecoy();
  const headers = { 'x-strongroom-device': Buffer.from(await decoy.device.store.get('kept.device')).toString() };
  expect(
    (await request('POST', '/api/auth/refresh', { headers, body: { account_id: real.identity.id, cookie: false } }))
      .status,
  ).toBe(401);
  await expect(unlock({ ...decoy.device, prompt: undefined }, PASSWORD)).rejects.toMatchObject({
    code: 'second_factor_required',
  });
  expect((await (await apiOf(decoy))('GET', `/api/vaults/${account.vaultId}`)).status).toBe(403);
  await expect(
    proofOf(decoy, PASSWORD).then((body) =>
      decoy.connection.call({ method: 'POST', path: '/api/account/confirm' }, { body }),
    ),
  ).rejects.toMatchObject({ code: 'wrong_password' });
});

test('what is done inside the decoy seems to work, and touches nothing real', async () => {
  const realRows = () =>
    sql(
      `SELECT a::text, kdf_passes, (SELECT array_agg(f::text ORDER BY id) FROM factors f WHERE account_id = a.id) AS factors,
         (SELECT array_agg(id ORDER BY id) FROM sessions WHERE account_id = a.id) AS sessions
       FROM accounts a JOIN sign_ins s ON s.id = sign_in_id WHERE a.id = $1`,
      [real.identity.id],
    );
  const decoy = await openDecoy();
  const before = await realRows();
  const username = `taken-over-${Date.now()}`;

  await updateProfile(decoy.connection, { username, hint: 'changed' });
  await removeFactor(decoy, DURESS, totp.id);
  await revokeDevices(decoy);
  await changeCost(decoy, { memory_kib: 65_536, passes: 4 }, DURESS);
  await setDuress(decoy, {
    masterPassword: DURESS,
    duressPassword: NEXT,
    items: generateDecoyItems(account.email, 40),
  });
  await clearDuress(decoy, DURESS);

  expect((await listFactors(decoy)).data).toEqual([]);
  expect((await (await apiOf(decoy))('GET', '/api/account')).body).toMatchObject({ username, kdf_cost: { passes: 4 } });
  expect(await listDevices(decoy)).toHaveLength(1);
  expect(titles(await synced(await signIn(newDevice(), username, DURESS)))).toContain('Recipes');
  await expect(signIn(withCode(), username, PASSWORD)).rejects.toMatchObject({ code: 'wrong_credentials' });
  await expect(signIn(newDevice(), account.email, PASSWORD)).rejects.toMatchObject({ code: 'second_factor_required' });
  expect(await realRows()).toEqual(before);
});

test('a decoy can neither guess the master password by changing its own, nor use up the owner’s codes', async () => {
  const decoy = await openDecoy();
  const api = await apiOf(decoy);
  const guess = {
    ...(await proofOf(decoy, DURESS)),
    auth_key: (await proofOf(real, PASSWORD)).current_auth_key,
    wrapped_account_key: (await loadProfile(decoy.device.store)).slots[0],
  };
  const answers = await Promise.all(Array.from({ length: 8 }, () => api('PUT', '/api/account/password', guess)));
  expect(answers.map(({ status }) => status).sort()).toEqual([400, 400, 400, 400, 400, 400, 429, 429]);

  const code = await totp.freshCode();
  await addTotp(decoy, DURESS);
  await signIn(
    answering(newDevice(), () => ({ code })),
    account.email,
    PASSWORD,
  );
  await updateProfile(real.connection, { username: null, hint: null });
});

test('it outlasts a new master password and a higher cost, and ends when it is cleared', async () => {
  await expect(changePassword(real, PASSWORD, DURESS)).rejects.toThrow('Choose another');
  await changePassword(real, PASSWORD, NEXT);
  await changeCost(real, { memory_kib: 65_536, passes: 4 }, NEXT, DURESS);
  expect(titles(await openDecoy())).toContain('Recipes');

  await expect(clearDuress(real, DURESS)).rejects.toMatchObject({ code: 'wrong_password' });
  await clearDuress(real, NEXT);
  await expect(unlock(real.device, DURESS)).rejects.toMatchObject({ code: 'wrong_password' });
  expect(await sql('SELECT role FROM accounts WHERE email = $1', [account.email])).toEqual([{ role: 'main' }]);
});
