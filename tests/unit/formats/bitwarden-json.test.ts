import { expect, test } from '@jest/globals';
import { specOf } from '@/lib/items/specs';
import { BITWARDEN, fieldsOf, filesOf, open, PASSKEY, PASSWORD, sealedBitwarden, zipOf } from './json-samples';
import { BITWARDEN_LOGIN, bitwardenExport, read } from './samples';

test('a login arrives with everything it had', async () => {
  const report = await read(bitwardenExport([BITWARDEN_LOGIN]));
  expect(report).toMatchObject({
    format: 'bitwarden-json',
    folders: ['Work', 'Work/Cloud'],
    warnings: [expect.stringContaining('passkey could not be read')],
    skipped: [],
  });
  const { fields, ...item } = report.items[0]!;
  expect(item).toMatchObject({
    type: 'login',
    title: 'Orchard',
    username: 'ada',
    password: ' pass ',
    totp: 'ORUW46JB',
    urls: ['https://orchard.example/', 'https://id.orchard.example/'],
    notes: ' one\r\ntwo ',
    folder: 'Work/Cloud',
    values: {},
    tags: [],
    pinned: true,
    trashed: false,
    guarded: true,
    createdAt: BITWARDEN_LOGIN.creationDate,
    updatedAt: BITWARDEN_LOGIN.revisionDate,
  });
  expect(fields.map((field) => Object.values(field))).toEqual([
    ['Colour', 'green', false],
    ['Door', '0042', true],
    ['Member', 'true', false],
    ['pw', 'Linked to the password', false],
    ['Passkey', '{"keyValue":"a2V5","rpId":"orchard.example"}', true],
  ]);
});

test.each([
  ['note', 2, 'secureNote', ''],
  ['card', 3, 'card', 'cardholderName brand number expMonth expYear code'],
  [
    'identity',
    4,
    'identity',
    'title firstName middleName lastName address1 address2 address3 city state postalCode country',
  ],
  ['identity', 4, 'identity', 'company email phone ssn passportNumber licenseNumber'],
  ['ssh-key', 5, 'sshKey', 'privateKey publicKey keyFingerprint'],
])('the values of a %s land in its own fields', async (ourType, type, section, names) => {
  const keys = names.split(' ').filter(Boolean);
  const source = { type, name: 'A', [section]: Object.fromEntries(keys.map((key) => [key, key])) };
  const item = (await read(bitwardenExport([source]))).items[0]!;
  expect(item).toMatchObject({ type: ourType, fields: [] });
  expect(Object.values(item.values).sort()).toEqual(keys.sort());
  expect(specOf(ourType).values.map(({ key }) => key)).toEqual(expect.arrayContaining(Object.keys(item.values)));
});

test('an unknown type and unknown members become hidden fields', async () => {
  const report = await read('{"items":[{"type":9,"name":"A","bank":{"routingNumber":"007"},"__proto__":"kept"}]}');
  expect(report.warnings).toEqual([expect.stringContaining('type is unknown')]);
  expect(report.items[0]!.type).toBe('note');
  expect(report.items[0]!.fields).toEqual([
    { name: '__proto__', value: 'kept', hidden: true },
    { name: 'Routing number', value: '007', hidden: true },
  ]);
});

test('an organisation’s collections become folders, and an item’s further ones tags', async () => {
  const collections = ['Ops', 'Dev/Web', 'Empty'].map((name) => ({ id: name, name }));
  const items = [{ type: 2, name: 'A', folderId: null, collectionIds: [null, 'Ops', 'Dev/Web'] }];
  expect(await read(bitwardenExport(items, { folders: undefined, collections }))).toMatchObject({
    folders: ['Ops', 'Dev', 'Dev/Web', 'Empty'],
    items: [{ folder: 'Ops', tags: ['Dev/Web'] }],
  });
});

test('what needs attention is kept and named, without its secret', async () => {
  const source = { type: 1, name: 'A', login: { totp: 'bad!seed' }, attachments: [{}], deletedDate: '2020-01-01' };
  const { items, warnings } = await read(bitwardenExport([source]));
  expect(items).toMatchObject([{ totp: 'bad!seed', trashed: true }]);
  expect(warnings).toEqual(['no code', 'trash', 'attachments'].map((topic) => expect.stringContaining(topic)));
  expect(warnings.join()).not.toContain('bad!seed');
});

test('a bad entry is skipped and the others are read', async () => {
  const report = await read(
    bitwardenExport([7, { type: 2, name: 'Big', notes: 'x'.repeat(2 ** 20) }, BITWARDEN_LOGIN]),
  );
  expect(report.items).toHaveLength(1);
  expect(report.skipped.map(({ where }) => where)).toEqual(['item 1', 'item 2 (“Big”)']);
});

test('passkeys, earlier passwords and match rules go to their own places', async () => {
  const [entry] = (await open(BITWARDEN)).entries;
  expect(entry.item).toMatchObject({
    passkeys: [PASSKEY],
    passwordChangedAt: Date.UTC(2021, 0),
    passwordHistory: [2020, 2019].map((year) => ({ password: `in ${year}`, until: Date.UTC(year, 0) })),
  });
  expect(entry.item.urls.map(({ match }) => match)).toEqual([
    undefined,
    'domain',
    'host',
    'host',
    'exact',
    'never',
    'never',
  ]);
  expect(fieldsOf(entry)).toEqual([
    ['Match rule for u2', 'Starts with', false],
    ['Match rule for u4', 'Regular expression', false],
  ]);
});

test('the zip export brings attachments', async () => {
  const { format, entries } = await open(zipOf({ 'data.json': BITWARDEN, 'attachments/one/data.json': BITWARDEN }));
  expect(format).toBe('bitwarden-zip');
  expect(entries.map(filesOf)).toEqual([[['data.json', JSON.stringify(BITWARDEN)]]]);
});

test.each([
  ['PBKDF2', 0],
  ['Argon2id', 1],
])('an export protected with %s opens with its password only', async (_, kdfType) => {
  const sealed = await sealedBitwarden(kdfType, 'pä ');
  expect((await open(sealed, { password: 'pä ' })).entries[0].item.values.password).toBe(PASSWORD);
  await expect(open(sealed)).rejects.toMatchObject({ code: 'file_password_needed' });
  await expect(open(sealed, { password: 'pä' })).rejects.toMatchObject({ code: 'wrong_file_password' });
  await expect(open({ ...sealed, data: sealed.data.replace('|', '|AAAA') }, { password: 'pä ' })).rejects.toThrow(
    'damaged',
  );
});

test.each([
  [{ kdfType: 2 }, 'unsupported method'],
  [{ data: '7.AAAA' }, 'unsupported method'],
  [{ kdfIterations: 1e9 }, 'PBKDF2 rounds'],
  [{ kdfType: 1, kdfMemory: 4096 }, 'memory for Argon2'],
  [{ passwordProtected: undefined }, 'account-restricted'],
])('an encrypted export with %j is refused before a password is asked for', async (change, message) => {
  await expect(open({ ...(await sealedBitwarden(0, 'a')), ...change })).rejects.toThrow(message);
});

test('another manager’s JSON with items and folders is not taken for it', async () => {
  await expect(read('{"folders":[],"items":[{"title":"A","category":"login"}]}')).rejects.toThrow('not recognised');
});
