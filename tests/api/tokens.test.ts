import { beforeAll, describe, expect, test } from '@jest/globals';
import { decodeJwt, decodeProtectedHeader } from 'jose';
import { deriveKeys, forServer } from '@/lib/client/account/password-keys';
import { newAccount, PASSWORD, sharedServer } from '../support/accounts';
import { sql } from '../support/database';
import { request } from '../support/http';

let credentials;
beforeAll(async () => {
  const { email: login } = await newAccount();
  const { kdf } = (await request('POST', '/api/auth/prelogin', { body: { login } })).body;
  credentials = { login, auth_key: forServer((await deriveKeys(PASSWORD, kdf)).authKey) };
});

const login = (cookie = false, headers = {}) =>
  request('POST', '/api/auth/login', { body: { ...credentials, device: { name: 'Test', cookie } }, headers });
const refresh = ({ body }) => request('POST', '/api/auth/refresh', { body: { refresh_token: body.refresh_token } });
const works = async ({ body }) => (await request('GET', '/api/vaults', { token: body.access_token })).status === 200;
const sessionOf = ({ body }) => decodeJwt(body.access_token).sid;
const age = (answer) =>
  sql(`UPDATE sessions SET rotated_at = now() - interval '1 hour' WHERE id = $1`, [sessionOf(answer)]);

test('an access token is an Ed25519 JWT for 15 minutes, and a refresh token is kept hashed for 30 days', async () => {
  const answer = await login();
  const { exp, iat } = decodeJwt(answer.body.access_token);
  expect([decodeProtectedHeader(answer.body.access_token).alg, exp - iat]).toEqual(['EdDSA', 900]);
  const stored = await sql(
    `SELECT round(extract(epoch FROM expires_at - now()) / 86400)::int AS days FROM refresh_tokens WHERE hash = sha256($1)`,
    [Buffer.from(answer.body.refresh_token)],
  );
  expect(stored).toEqual([{ days: 30 }]);
});

describe('a refresh token', () => {
  test('rotates, and reusing one ends its whole family but no other', async () => {
    const [first, unrelated] = [await login(), await login()];
    const second = await refresh(first);
    const third = await refresh(second);
    expect(new Set([first, second, third].map(({ body }) => body.refresh_token)).size).toBe(3);
    expect(await works(third)).toBe(true);
    expect((await refresh(first)).status).toBe(401);
    expect([await works(third), (await refresh(third)).status, await works(unrelated)]).toEqual([false, 401, true]);
  });

  test('sent by several tabs at once gives them all one successor', async () => {
    const first = await login();
    const answers = await Promise.all(Array.from({ length: 8 }, () => refresh(first)));
    expect(new Set(answers.map(({ body }) => body.refresh_token)).size).toBe(1);
    expect(await works(await refresh(answers[3]))).toBe(true);
  });

  test('may be sent again long after a lost answer, and whoever caught that answer is then found out', async () => {
    const first = await login();
    const lost = await refresh(first);
    await age(first);
    const retried = await refresh(first);
    expect(await works(retried)).toBe(true);
    expect((await refresh(lost)).status).toBe(401);
    expect(await works(retried)).toBe(false);
  });

  test('is refused once it has expired', async () => {
    const first = await login();
    await sql(`UPDATE refresh_tokens SET expires_at = now() - interval '1 second' WHERE session_id = $1`, [
      sessionOf(first),
    ]);
    expect((await refresh(first)).status).toBe(401);
  });
});

describe("a browser's refresh token", () => {
  const cookieOf = ({ headers }) => headers.get('set-cookie').split(';')[0];

  test('is an HttpOnly, SameSite cookie, Secure behind TLS, and never in the body', async () => {
    const answer = await login(true);
    expect(answer.body.refresh_token).toBeNull();
    expect(answer.headers.get('set-cookie')).toMatch(/; Path=\/api\/auth; HttpOnly; SameSite=Strict$/);
    expect((await login(true, { 'x-forwarded-proto': 'https' })).headers.get('set-cookie')).toContain('Secure');
    const renewed = await request('POST', '/api/auth/refresh', {
      headers: { cookie: cookieOf(answer), origin: sharedServer() },
    });
    expect([renewed.body.refresh_token, await works(renewed)]).toEqual([null, true]);
    expect(cookieOf(renewed)).not.toBe(cookieOf(answer));
  });

  test.each([
    { 'sec-fetch-site': 'cross-site' },
    { 'sec-fetch-site': 'same-site' },
    { origin: 'https://other.example' },
    { origin: 'null' },
  ])('is not set, used or ended for %j', async (headers) => {
    const answer = await login(true);
    for (const path of ['/api/auth/refresh', '/api/auth/logout'])
      expect((await request('POST', path, { headers: { ...headers, cookie: cookieOf(answer) } })).body.error).toBe(
        'cross_site',
      );
    expect((await login(true, headers)).status).toBe(403);
    expect(await works(answer)).toBe(true);
  });
});

test('the resume key belongs to one sign-in, and is gone after a lock or once auto-lock is due', async () => {
  const [own, other] = [await login(), await login()];
  const call = (method, { body }, sent?) =>
    request(method, '/api/auth/resume-key', { token: body.access_token, body: sent });
  const hold = async () => (await call('PUT', own, { seconds: 60 })).body.key;
  const key = await hold();
  expect([await hold(), (await call('GET', own)).body.key, (await call('GET', other)).status]).toEqual([key, key, 404]);
  await sql(`UPDATE sessions SET resume_expires_at = now() - interval '1 second' WHERE id = $1`, [sessionOf(own)]);
  expect((await call('GET', own)).status).toBe(404);
  expect(await hold()).not.toBe(key);
  await call('DELETE', own);
  expect((await call('GET', own)).status).toBe(404);
});
