import { afterAll, beforeAll, beforeEach, expect, test } from '@jest/globals';
import { changeCost, changePassword } from '@/lib/client/account/credentials';
import { loadProfile } from '@/lib/client/account/device';
import { isRevoked } from '@/lib/client/account/revoked';
import { recover, signIn, unlock } from '@/lib/client/account/sign-in';
import { listActivity, listDevices, revokeDevices, signRevocations } from '@/lib/client/security/devices';
import { replaceKeys } from '@/lib/client/security/replace-keys';
import { createVault } from '@/lib/client/vaults/manage-vaults';
import { vaultApi } from '@/lib/protocol/api/vaults';
import { generateVault } from '@/lib/client/vaults/generate-vault';
import { startMembership } from '@/lib/protocol/membership';
import {
  addLogin,
  anotherDevice,
  newAccount,
  newDevice,
  PASSWORD,
  sharedServer,
  synced,
  titles,
} from '../support/accounts';
import { sql } from '../support/database';
import { apiOf } from '../support/http';
import { mailsTo, mailTo } from '../support/mail';
import { offline, rewriting, startProxy } from '../support/proxy';

const NEXT = 'meadow quince harbour 81 tall';
let proxy;
beforeAll(async () => (proxy = await startProxy(sharedServer())));
beforeEach(() => (proxy.meddle = null));
afterAll(() => proxy.close());

const named = (name) => ({ ...newDevice(proxy.url), name });
const losingAnswer = (path) => async (exchange, pass) =>
  pass().then((answer) => (exchange.path === path ? null : answer));

test('a revoked device wipes its copy on its owner’s signature alone, and its unsent edits follow a new sign-in', async () => {
  const account = await newAccount();
  const owner = account.session;
  await addLogin(owner, 'Bank').then(() => synced(owner));
  const laptop = await anotherDevice(account, named('<b>Laptop</b>'));
  const { text, html } = await mailTo(account.email, /new device/);
  expect(text).toContain('<b>Laptop</b>');
  expect(html).not.toContain('<b>');
  const [own, other] = await listDevices(owner);
  expect(own.current).toBe(true);
  expect(other).toMatchObject({
    name: '<b>Laptop</b>',
    origin: { address: '127.0.0.1' },
    last_sync_at: expect.any(String),
  });

  const stranger = (await newAccount()).session;
  const forged = [...(await signRevocations(stranger, [other.id])), ...(await signRevocations(owner, [own.id]))];
  expect((await (await apiOf(owner))('POST', '/api/account/devices/revoke', { revocations: forged })).body.error).toBe(
    'invalid_statement',
  );
  proxy.meddle = rewriting(/revocations/, () => ({ data: forged }));
  expect(await isRevoked(laptop.device)).toBe(false);

  proxy.meddle = offline;
  await addLogin(laptop, 'Unsent');
  laptop.close();
  const [revocation] = await signRevocations(owner, [other.id]);
  expect(await revokeDevices(owner)).toBe(1);
  proxy.meddle = null;
  // Not even the master password, freshly typed, signs it in again by itself.
  const woken = await unlock(laptop.device, PASSWORD);
  await woken.sync.run();
  await woken.wiped;
  expect(woken.connection.signal.reason.code).toBe('revoked');
  expect(await laptop.device.store.list('')).toEqual([expect.stringMatching(/^kept\..*outbox/)]);
  expect((await listDevices(owner)).map(({ id }) => id)).toEqual([own.id]);

  expect(titles(await anotherDevice(account, laptop.device))).toEqual(['Bank', 'Unsent']);
  proxy.meddle = rewriting(/revocations/, () => ({ data: [revocation] }));
  expect(await isRevoked(laptop.device)).toBe(false);

  await mailTo(account.email, /new device/, { count: 2 });
  await anotherDevice(account, laptop.device);
  const { entries } = await listActivity(owner);
  expect(entries.map(({ kind }) => kind)).toEqual([
    'signed_in',
    'signed_in',
    'device_revoked',
    'signed_in',
    'account_created',
  ]);
  expect(await mailsTo(account.email, /new device/)).toHaveLength(2);
});

test('a higher cost of key derivation holds even if its answer is lost', async () => {
  const account = await newAccount({ device: named('First') });
  const { session } = account;
  const cost = { memory_kib: 65_536, passes: 4 };
  await expect(changeCost(session, { ...cost, passes: 2 }, PASSWORD)).rejects.toThrow('3 to 16');
  await expect(changeCost(session, cost, 'another')).rejects.toMatchObject({ code: 'wrong_password' });
  proxy.meddle = losingAnswer('/api/account/kdf');
  await expect(changeCost(session, cost, PASSWORD)).rejects.toMatchObject({ code: 'offline' });
  proxy.meddle = null;

  expect((await loadProfile((await anotherDevice(account)).device.store)).kdf).toMatchObject(cost);
  const unlocked = await synced(await unlock(session.device, PASSWORD));
  await changeCost(unlocked, cost, PASSWORD);
  proxy.meddle = rewriting(/prelogin/, ({ kdf }) => ({ kdf: { ...kdf, passes: 3 } }));
  await changePassword(unlocked, PASSWORD, NEXT);
  expect((await loadProfile(session.device.store)).kdf).toMatchObject(cost);
});

test.each([
  ['its answer', null],
  ['no answer', losingAnswer('/api/account/keys')],
])('replacing all keys, with %s, shuts the old ones out and loses no item or unsent edit', async (_, meddle) => {
  const account = await newAccount({ device: named('First') });
  const old = account.session;
  await addLogin(old, 'Work item', {}, await createVault(old, 'Work')).then(() => synced(old));
  const away = await anotherDevice(account, named('Away'));
  await addLogin(away, 'Unsent');
  away.close();
  const oldKeys = [...(await old.documents.vaults()[0].access()).keys.keys()];
  const planted = await generateVault(old.identity, 'password', 'Planted');

  await expect(replaceKeys(old, PASSWORD, PASSWORD)).rejects.toThrow('Choose a new');
  proxy.meddle = (exchange, pass) => (exchange.path === '/api/account/keys' ? null : pass());
  await expect(replaceKeys(old, PASSWORD, NEXT)).rejects.toThrow('Nothing is lost');
  proxy.meddle = meddle;
  const { session, recoveryKey } = await replaceKeys(await synced(old), PASSWORD, NEXT);
  proxy.meddle = null;
  await addLogin(await synced(session), 'After').then(() => synced(session));

  expect(session.secret.accountKey.expose()).not.toEqual(old.secret.accountKey.expose());
  const { generations } = (await session.documents.vaults()[0].access()).membership;
  expect(generations.map(({ name }) => oldKeys.includes(name))).toEqual([true, false]);
  await expect(signIn(newDevice(), account.email, PASSWORD)).rejects.toMatchObject({ code: 'wrong_credentials' });
  await expect(recover(newDevice(), account.email, account.recoveryKey, NEXT)).rejects.toMatchObject({
    code: 'wrong_credentials',
  });
  expect(await isRevoked(away.device)).toBe(true);
  expect(titles(await synced(await signIn(away.device, account.email, NEXT)))).toEqual([
    'After',
    'Unsent',
    'Work item',
  ]);
  const recovered = await synced(await recover(newDevice(), account.email, recoveryKey, NEXT));
  expect((await listActivity(recovered)).entries.at(-1)).toMatchObject({
    kind: 'account_created',
    origin: { address: '127.0.0.1' },
  });

  // A thief who has the old keys, helped by the server, can't add a vault.
  const { creator } = await startMembership(planted.entry);
  await sql(
    `UPDATE accounts SET signing_key = decode($2, 'base64'), receiving_key = decode($3, 'base64') WHERE id = $1`,
    [creator.id, creator.signing_key, creator.receiving_key],
  );
  await recovered.connection.call(vaultApi.createVault, { body: planted });
  await recovered.sync.run();
  expect(recovered.sync.status().problems).toMatchObject([
    { message: expect.stringContaining('neither created nor accepted') },
  ]);
});
