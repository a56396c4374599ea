import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { emptyItem } from '@/lib/items/create';
import { maskItem, unmaskItem } from '@/lib/items/mask';
import { findPath, isSecretAt, labelAt, MASK, valueAt, withValueAt } from '@/lib/items/paths';
import { ITEM_SPECS, optionLabel, specOf } from '@/lib/items/specs';
import { checkItem } from '@/lib/items/validate';
import { anyItem, field, FUTURE_TYPE, login } from './samples';

describe('specs', () => {
  test('the secret keys are the ones that were stored as secrets', () => {
    const secrets = Object.entries(ITEM_SPECS).flatMap(([type, { values }]) =>
      values.filter(({ secret }) => secret).map(({ key }) => `${type}.${key}`),
    );
    expect(secrets.join(' ')).toBe(
      'login.password login.totp card.number card.code card.pin identity.nationalId identity.passport ' +
        'identity.licence api-key.key api-key.secret ssh-key.privateKey ssh-key.passphrase server.password',
    );
  });

  test.each(['boat', '__proto__', 'constructor'])('the unknown type or option %s is harmless', (name) => {
    expect(specOf(name)).toBe(ITEM_SPECS.note);
    expect(optionLabel(name)).toBe(name);
  });
});

describe('masking', () => {
  test('hides secrets, unknown keys and the conflicts about them, and nothing else', () => {
    const masked = maskItem(
      login({
        values: { username: 'ada', password: 'SECRET', future: 'SECRET' },
        notes: 'open',
        fields: [field('a', 'open'), field('b', 'SECRET', true), field('c', '', true)],
        variables: [field('v', 'SECRET', true)],
        conflicts: ['title', 'values.password', 'fields.gone.value', 'future.path', 'conflicts.4.value'].map(
          (path, index) => ({ id: String(index), path, value: index === 0 ? 'open' : 'SECRET' }),
        ),
      }),
    );
    expect(JSON.stringify(masked)).not.toContain('SECRET');
    expect(masked).toMatchObject({ notes: 'open', values: { username: 'ada', password: MASK } });
    expect(masked.fields.map(({ value }) => value)).toEqual(['open', MASK, '']);
    expect(valueAt(masked, 'conflicts.0.value')).toBe('open');
  });

  test('every value of an unknown type is a secret', () => {
    expect(isSecretAt(login({ type: FUTURE_TYPE }), 'values.username')).toBe(true);
  });

  test('unmasking undoes it', () => {
    fc.assert(
      fc.property(anyItem, (item) => {
        expect(JSON.stringify(unmaskItem(maskItem(item), item))).toBe(JSON.stringify(item));
      }),
    );
  });

  test('a field that was renamed and un-hidden gets its value back, and a typed value stays', () => {
    const base = login({ fields: [field('a', '0042', true)] });
    const draft = login({ values: { password: 'typed' }, fields: [field('a', MASK, false, 'Door')] });
    expect(unmaskItem(draft, base)).toMatchObject({
      values: { password: 'typed' },
      fields: [field('a', '0042', false, 'Door')],
    });
  });

  test('a mask with nothing behind it is never stored', () => {
    expect(() => checkItem(unmaskItem(login({ fields: [field('a', MASK)] }), login()))).toThrow('hidden value');
  });
});

describe('finding a value by name', () => {
  const item = login({
    fields: [field('a', '1', true, 'Door'), field('b', '2', false, 'door'), field('c', '3', false, 'Title')],
  });

  test.each([
    ['title', 'title'],
    ['Title', 'fields.c.value'],
    ['NOTES', 'notes'],
    ['url', 'urls.0.url'],
    ['Password', 'values.password'],
    ['one-time code', 'values.totp'],
    ['door', 'fields.b.value'],
    ['DOOR', 'fields.a.value'],
    ['constructor', undefined],
    ['', undefined],
  ])('%s', (name, path) => {
    expect(findPath(item, name)).toBe(path);
  });

  test.each(['url', 'totp', 'notes'])('%s can be set on an empty login', (name) => {
    const empty = emptyItem('login');
    const path = findPath(empty, name)!;
    expect(valueAt(empty, path)).toBeFalsy();
    expect(valueAt(withValueAt(empty, path, 'new'), path)).toBe('new');
  });

  test('a variable called URL is not shadowed', () => {
    const env = { ...emptyItem('env'), variables: [field('v', 'x', true, 'URL')] };
    expect(findPath(env, 'url')).toBe('variables.v.value');
    expect(labelAt(env, 'variables.v.value')).toBe('URL');
  });
});

describe('setting a value', () => {
  test('an empty one removes the key or the URL', () => {
    expect(withValueAt(login(), 'values.password', '').values).toEqual({ username: 'ada' });
    expect(withValueAt(login(), 'urls.0.url', '').urls).toEqual([]);
  });

  test('__proto__ is an ordinary key', () => {
    expect(valueAt(login(), 'values.__proto__')).toBeUndefined();
    expect(JSON.stringify(withValueAt(login(), 'values.__proto__', 'x').values)).toContain('"__proto__":"x"');
  });

  test.each(['fields.gone.value', 'kind'])('%s is refused', (path) => {
    expect(() => withValueAt(login(), path, 'x')).toThrow('no such field');
  });
});

test('passkeys, earlier passwords and earlier versions stay off the page, and outlast an edit', () => {
  const passkeys = ['a', 'b'].map((id) => ({
    id,
    site: 's',
    userHandle: 'u',
    username: 'ada',
    key: 'kept-key',
    extensions: 'kept-prf',
  }));
  const passwordHistory = [{ password: 'kept-password', until: 5 }];
  const item = login({ passkeys, passwordHistory, earlier: [login({ values: { password: 'kept-version' } })] });
  const masked = maskItem(item);

  expect(JSON.stringify(masked)).not.toContain('kept-');
  expect(unmaskItem(masked, item)).toEqual(item);
  expect(valueAt(item, 'passwordHistory.0.password')).toBe('kept-password');
  const trimmed = unmaskItem({ ...masked, passkeys: masked.passkeys.slice(1), passwordHistory: [] }, item);
  expect(trimmed).toEqual({ ...item, passkeys: passkeys.slice(1), passwordHistory: [] });
});
