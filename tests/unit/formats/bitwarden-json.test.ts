import { expect, test } from '@jest/globals';
import { specOf } from '@/lib/items/specs';
import { BITWARDEN_LOGIN, bitwardenExport, read } from './samples';

test('a login arrives with everything it had', async () => {
  const report = await read(bitwardenExport([BITWARDEN_LOGIN]));
  expect(report).toMatchObject({
    format: 'bitwarden-json',
    folders: ['Work', 'Work/Cloud'],
    warnings: [],
    skipped: [],
  });
  const { fields, ...item } = report.items[0]!;
  expect(item).toEqual({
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
    createdAt: BITWARDEN_LOGIN.creationDate,
    updatedAt: BITWARDEN_LOGIN.revisionDate,
  });
  expect(fields.map((field) => Object.values(field))).toEqual([
    ['Colour', 'green', false],
    ['Door', '0042', true],
    ['Member', 'true', false],
    ['pw', 'Linked to the password', false],
    ['Passkey for orchard.example', '{"keyValue":"a2V5","rpId":"orchard.example"}', true],
    ['Match rule for https://id.orchard.example/', 'Base domain', false],
    ['Previous password (until 2020-06-01)', 'older', true],
    ['Bitwarden asked for the master password', 'Yes', false],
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
  expect(warnings).toEqual(['no code', 'attachments', 'trash'].map((topic) => expect.stringContaining(topic)));
  expect(warnings.join()).not.toContain('bad!seed');
});

test('a bad entry is skipped and the others are read', async () => {
  const report = await read(
    bitwardenExport([7, { type: 2, name: 'Big', notes: 'x'.repeat(2 ** 20) }, BITWARDEN_LOGIN]),
  );
  expect(report.items).toHaveLength(1);
  expect(report.skipped.map(({ where }) => where)).toEqual(['item 1', 'item 2 (“Big”)']);
});

test.each([
  { encrypted: true, passwordProtected: true, encKeyValidation_DO_NOT_EDIT: '2.a|b|c', data: '2.a|b|c' },
  { encrypted: true, items: [{ type: 1, name: '2.a|b|c' }] },
])('an encrypted export is refused with what to do (%#)', async (root) => {
  await expect(read(JSON.stringify(root))).rejects.toThrow('export again with the file format “.json”');
});

test('another manager’s JSON with items and folders is not taken for it', async () => {
  await expect(read('{"folders":[],"items":[{"title":"A","category":"login"}]}')).rejects.toThrow('not recognised');
});
