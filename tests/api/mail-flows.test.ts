// One account goes through its whole life here, so the tests build on each other.
import { beforeAll, expect, test } from '@jest/globals';
import { avatarUrl, setAvatar } from '@/lib/client/account/avatar';
import { proofOf } from '@/lib/client/account/confirm';
import { changeCost } from '@/lib/client/account/credentials';
import { deleteAccount } from '@/lib/client/account/delete-account';
import { hasProfile, loadProfile } from '@/lib/client/account/device';
import { changeEmail, confirmEmail, fetchProfile, resendVerification } from '@/lib/client/account/email';
import { invite } from '@/lib/client/account/invitations';
import { mailHint, readReset, requestReset, resetAccount, resetTimeOf } from '@/lib/client/account/reset';
import { bringItemsBack, listRetired } from '@/lib/client/account/retired';
import { recover, signIn, signInAgain } from '@/lib/client/account/sign-in';
import { signUp } from '@/lib/client/account/sign-up';
import { attachFile } from '@/lib/client/attachments/attach';
import { download } from '@/lib/client/attachments/transfer';
import { DraftStore } from '@/lib/client/drafts/draft-store';
import { setDuress } from '@/lib/client/security/duress';
import { startTravel } from '@/lib/client/travel/travel-mode';
import { createVault } from '@/lib/client/vaults/manage-vaults';
import { Catalog } from '@/lib/client/view/catalog';
import { accountApi } from '@/lib/protocol/api/account';
import { parseMailedLink } from '@/lib/protocol/mailed-links';
import {
  addLogin,
  anotherDevice,
  contents,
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
import { linkIn, mailsTo, mailTo } from '../support/mail';
import { until } from '../support/scratch';

const [NEXT, DURESS, THIRD] = [
  'meadow quince harbour 81 tall',
  'plum lighthouse anvil 902',
  'gravel tuba ferry 613 moss',
];
const HINT = '<img src=x onerror=alert(1)> & "more"';
const RESET = /^Start again/;
const username = `ada-${Date.now()}`;
let account, laptop, stranger, email, totp, fresh, decoy;

const tokenTo = async (...mail) => parseMailedLink(linkIn(await mailTo(...mail))).token;
const withCode = () => answering(newDevice(), async () => ({ code: await totp.freshCode() }));
const refused = (work, code) => expect(work).rejects.toMatchObject({ code });
const outcomes = (works) => Promise.all(works.map((work) => work.then(() => 'done').catch(({ code }) => code)));

beforeAll(async () => {
  [account, stranger] = await Promise.all([newAccount({ username, hint: HINT }), newAccount()]);
  laptop = await anotherDevice(account);
  email = freshEmail();
});

test('a link verifies the address once and in time, and until then nobody else is mailed', async () => {
  const { session } = account;
  const link = linkIn(await mailTo(account.email, /^Verify/));
  expect(link).toMatch(new RegExp(`^${sharedServer()}/#verify=[\\w-]{43}$`));
  await refused(invite(session, freshEmail()), 'forbidden');
  await refused(readReset(newDevice(), parseMailedLink(link).token), 'not_found');
  await sql('UPDATE one_time_tokens SET expires_at = now() WHERE account_id = $1', [session.identity.id]);
  await refused(confirmEmail(newDevice(), parseMailedLink(link).token), 'not_found');

  const resent = await outcomes([1, 2, 3, 4].map(() => resendVerification(session)));
  expect(resent.sort()).toEqual(['done', 'done', 'too_many_requests', 'too_many_requests']);
  const token = await tokenTo(account.email, /^Verify/, { count: 2 });
  const raced = await outcomes([1, 2, 3].map(() => confirmEmail(newDevice(), token)));
  expect(raced.sort()).toEqual(['done', 'not_found', 'not_found']);
  expect((await fetchProfile(session)).email_verified).toBe(true);
  expect((await invite(session, freshEmail())).mailed).toBe(true);
});

test('the hint is mailed as text, three times at most, and an unknown account gets the same answer', async () => {
  const [unknown, device] = [freshEmail(), newDevice()];
  const asked = [unknown, username.toUpperCase(), ...Array(4).fill(account.email)];
  expect(new Set(await outcomes(asked.map((name) => mailHint(device, name))))).toEqual(new Set(['done']));
  const { text, html } = await mailTo(account.email, /hint/, { count: 3 });
  expect(text).toContain(HINT);
  expect(html).not.toContain('<img');
  await requestReset(device, unknown);
  await requestReset(device, account.email);
  await mailTo(account.email, RESET);
  expect([(await mailsTo(account.email, /hint/)).length, await mailsTo(unknown)]).toEqual([3, []]);
});

test('an address changes by its link alone, and only its mailbox learns that it is taken', async () => {
  const { session } = account;
  await refused(changeEmail(session, email, NEXT), 'wrong_password');
  await refused(changeEmail(session, `a＠b.example,${email}`, PASSWORD), 'invalid_request');
  expect(await changeEmail(session, stranger.email, PASSWORD)).toEqual({ changed: false });
  const taken = await tokenTo(stranger.email, /^Confirm/);
  await refused(confirmEmail(newDevice(), taken), 'already_exists');

  await changeEmail(session, email.toUpperCase(), PASSWORD);
  await refused(confirmEmail(newDevice(), taken), 'not_found');
  expect((await fetchProfile(session)).email).toBe(account.email);
  await confirmEmail(session.device, await tokenTo(email, /^Confirm/));
  expect((await loadProfile(session.device.store)).email).toBe(email);
  expect((await mailTo(account.email, /address changed/)).text).toContain(email);
  await refused(readReset(newDevice(), await tokenTo(account.email, RESET)), 'not_found');
  await refused(signIn(newDevice(), account.email, PASSWORD), 'wrong_credentials');
  await Promise.all([fetchProfile(laptop), fetchProfile(session)]);
  expect((await loadProfile(laptop.device.store)).email).toBe(email);
});

test('a picture is a raster of at most 512 KB, and goes only to its owner, as a download', async () => {
  const { session } = stranger;
  const png = (size) => Uint8Array.from(Buffer.concat([Buffer.from('89504e470d0a1a0a', 'hex')], size));
  const put = (body) => session.connection.callRaw(accountApi.setAvatar, { body });
  await refused(put(png(512 * 1024 + 1)), 'too_large');
  for (const text of ['', '<svg xmlns="http://www.w3.org/2000/svg"/>', '<html>GIF89a', 'RIFF0000WAVE'])
    await refused(put(Buffer.from(text)), 'invalid_request');

  const catalog = new Catalog(session.documents);
  await setAvatar(session, catalog, png(512 * 1024));
  expect(await avatarUrl(session, catalog.account.preferences.avatarId)).toMatch(/^data:image\/png;base64,iVBOR/);
  const api = await apiOf(session);
  expect(Object.fromEntries((await api('GET', '/api/account/avatar')).headers)).toMatchObject({
    'content-type': 'application/octet-stream',
    'content-disposition': 'attachment',
    'x-content-type-options': 'nosniff',
  });
  await refused(avatarUrl(laptop, 'any'), 'not_found');
  await setAvatar(session, catalog, null);
  expect((await api('GET', '/api/account/avatar')).status).toBe(404);
});

test('a reset needs the second factor, works once, and leaves the old password and kit no way in', async () => {
  const { session, vaultId, recoveryKey } = account;
  await attachFile(session, await addLogin(session, 'Bank'), new Blob(['statement']), 'statement.txt');
  await addLogin(session, 'Left at home', {}, await createVault(session, 'Home'));
  await startTravel(session, [vaultId]);
  await setDuress(session, { masterPassword: PASSWORD, duressPassword: DURESS, items: [login('Decoy')] });
  totp = await addTotp(session);
  await addLogin(await synced(laptop), 'Never sent');

  await requestReset(newDevice(), username);
  const token = await tokenTo(email, RESET);
  await refused(resetAccount(newDevice(), token, NEXT), 'second_factor_required');
  const raced = await Promise.allSettled(
    totp.backupCodes.slice(0, 2).map((code) =>
      resetAccount(
        answering(newDevice(), () => ({ code })),
        token,
        NEXT,
      ),
    ),
  );
  expect(raced.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
  fresh = await synced(raced.find(({ value }) => value).value.session);
  expect(titles(fresh)).toEqual([]);
  expect(await fetchProfile(fresh)).toMatchObject({ email, username, hint: null, email_verified: true });
  expect((await (await apiOf(fresh))('GET', `/api/vaults/${vaultId}`)).status).toBe(403);
  await mailTo(email, /Account reset/);

  await refused(signIn(withCode(), email, PASSWORD), 'wrong_credentials');
  await refused(recover(newDevice(), email, recoveryKey, THIRD), 'wrong_credentials');
  await refused(signIn(newDevice(), email, NEXT), 'second_factor_required');
  decoy = await synced(await signIn(withCode(), email, DURESS));
  expect([titles(decoy), await listRetired(decoy)]).toEqual([['Decoy'], []]);
});

test('another device is told and keeps its edits, and the old password or kit brings everything back', async () => {
  await laptop.sync.run();
  expect([laptop.sync.status().state, titles(laptop)]).toEqual(['signed-out', ['Bank', 'Never sent']]);
  expect(await resetTimeOf(laptop)).toEqual(expect.any(String));
  expect(await resetTimeOf({ ...laptop, device: stranger.session.device })).toBeNull();

  await changeCost(fresh, { memory_kib: 65_536, passes: 4 }, NEXT, DURESS);
  answering(laptop.device, async () => ({ code: await totp.freshCode() }));
  laptop = await synced(await signInAgain(laptop, NEXT));
  const [retired] = await listRetired(laptop);
  expect(retired).toMatchObject({ hint: HINT, kdf: { passes: 3 } });
  const bring = (session, given) => bringItemsBack(session, new Catalog(session.documents), retired, given);
  await refused(bring(stranger.session, { password: PASSWORD }), 'not_found');
  await refused(bring(laptop, { password: NEXT }), 'wrong_password');
  await refused(bring(laptop, { recoveryKey: stranger.recoveryKey }), 'wrong_password');

  expect(await bring(laptop, { password: PASSWORD })).toEqual({ imported: 3, alreadyThere: 0, problems: [] });
  expect(titles(await synced(fresh))).toEqual(['Bank', 'Left at home', 'Never sent']);
  const [file] = Object.values(contents(fresh)).find(({ title }) => title === 'Bank').attachments;
  expect(Buffer.from((await download(fresh.connection, file).next()).value).toString()).toBe('statement');
  expect(await bring(fresh, { recoveryKey: account.recoveryKey })).toMatchObject({ imported: 0, alreadyThere: 3 });
  await startTravel(
    fresh,
    fresh.documents.vaults().map(({ id }) => id),
  );
  expect(await listRetired(fresh)).toEqual([]);
  await refused(bring(fresh, { password: PASSWORD }), 'not_found');
  await sql('UPDATE accounts SET travelling = false WHERE id = $1', [fresh.identity.id]);
  await sql("UPDATE retirements SET retired_at = now() - interval '30 days' WHERE account_id = $1", [retired.id]);
  await refused(bring(fresh, { recoveryKey: account.recoveryKey }), 'not_found');
});

test('a decoy with an address of its own is reset and deleted alone', async () => {
  const own = freshEmail();
  decoy = await signIn(withCode(), email, DURESS);
  await changeEmail(decoy, own, DURESS);
  await confirmEmail(decoy.device, await tokenTo(own, /^Confirm/));
  await requestReset(decoy.device, own);
  ({ session: decoy } = await resetAccount(withCode(), await tokenTo(own, RESET), THIRD));
  expect(await listRetired(decoy)).toHaveLength(1);
  await deleteAccount(decoy, THIRD);
  await refused(signIn(newDevice(), own, THIRD), 'account_deleted');
  expect(await fetchProfile(await synced(fresh))).toMatchObject({ email, id: fresh.identity.id });
  decoy = await signIn(withCode(), own, THIRD, { undelete: true });
});

test('deleting ends all access at once, takes the decoy along, and is undone by signing in', async () => {
  await requestReset(newDevice(), email);
  const link = await tokenTo(email, RESET, { count: 2 });
  const tokens = await Promise.all([laptop, decoy].map(({ connection }) => connection.renew()));
  await refused(
    fresh.connection.call(accountApi.deleteAccount, { body: await proofOf(fresh, THIRD) }),
    'wrong_password',
  );
  await new DraftStore(fresh.store, () => false).keep('unsaved', { vaultId: '', item: {}, of: null });
  await deleteAccount(fresh, NEXT);
  expect(await fresh.device.store.list('')).toContainEqual(expect.stringMatching(/^kept\..*draft/));
  for (const token of tokens) expect((await request('GET', '/api/account', { token })).status).toBe(401);
  await laptop.sync.run();
  await laptop.wiped;
  expect(await Promise.all([fresh, laptop].map(({ device }) => hasProfile(device.store)))).toEqual([false, false]);
  await mailTo(email, /Account deleted/);
  await refused(signIn(newDevice(), decoy.email, THIRD), 'account_deleted');
  await refused(signUp(newDevice(), { email, password: THIRD }), 'already_exists');

  await refused(signIn(newDevice(), email, NEXT, { undelete: true }), 'second_factor_required');
  expect(titles(await synced(await signIn(withCode(), email, NEXT, { undelete: true })))).toHaveLength(3);
  await refused(readReset(newDevice(), link), 'not_found');
});

test('all mail to an address that nobody has verified shares one allowance, whatever its tag', async () => {
  const [name] = freshEmail().split('@');
  const accounts = await Promise.all(['a', 'b'].map((tag) => newAccount({ email: `${name}+${tag}@example.com` })));
  for (const { session, email } of accounts) {
    const [{ current_auth_key: auth_key }, device] = [await proofOf(session, PASSWORD), { name: 'New' }];
    const signingIn = () => request('POST', '/api/auth/login', { body: { login: email, auth_key, device } });
    await Promise.all(Array.from({ length: 8 }, signingIn));
  }
  const sent = async () => (await Promise.all(accounts.map((one) => mailsTo(one.email)))).flat().length;
  await until(async () => (await sent()) >= 15);
  // Mail goes out in order, so once this has come, any more would have.
  await mailTo((await newAccount()).email);
  expect(await sent()).toBe(15);
});
