import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { createPrivateKey, generateKeyPairSync } from 'node:crypto';
import { bitwardenExporter } from '@/lib/formats/exporters/bitwarden';
import { cxfExporter } from '@/lib/formats/exporters/cxf';
import { emptyItem, newField } from '@/lib/items/create';
import { anyVaults, exported, exportedFile, vaultOf } from './arbitrary-vaults';
import { fieldsOf, open, PASSKEY, SEED } from './json-samples';

const withoutIds = (fields) => fields?.map(({ id, ...field }) => field);
const comparable = ({ item: { earlier, trashedAt, ...item }, folder, pinned }) => ({
  item: { ...item, fields: withoutIds(item.fields), variables: withoutIds(item.variables) },
  isTrashed: trashedAt !== undefined,
  folder,
  pinned,
});
const entryOf = (type, content, rest = {}) => ({
  item: { ...emptyItem(type, 1e12), title: type, ...content },
  ...rest,
});
const vaultsOf = (...entries) => [vaultOf('Personal', entries)];
const jsonOf = async (exporter, ...entries) =>
  JSON.parse(Buffer.from(await exported(exporter, vaultsOf(...entries))).toString());
const cxfItems = async (...entries) => (await jsonOf(cxfExporter, ...entries)).accounts[0].items;
const notesOf = (exporter, ...entries) => exporter.notes(vaultsOf(...entries)).map(({ text }) => text);

const LOGIN = entryOf(
  'login',
  {
    values: { email: 'a@b.example', password: ' p ', totp: SEED },
    urls: [{ url: 'https://a.example' }, { url: 'https://b.example', match: 'never' }],
    passkeys: [PASSKEY],
  },
  { folder: ['Work', 'Cloud'] },
);

describe.each([
  ['Bitwarden JSON', bitwardenExporter, () => true],
  ['CXF', cxfExporter, ({ item }) => item.trashedAt === undefined],
])('%s', (_, exporter, isHeld) => {
  async function expectRoundTrip(vaults) {
    const { entries, skipped } = await open(await exported(exporter, vaults));
    const expected = vaults.flatMap(({ name, entries }) =>
      entries
        .filter(isHeld)
        .map((entry) => ({ ...entry, folder: vaults.length > 1 ? [name, ...entry.folder] : entry.folder })),
    );
    expect(skipped).toEqual([]);
    expect(entries.map(comparable)).toEqual(expected.map(comparable));
  }

  test('gives the same items back', () => fc.assert(fc.asyncProperty(anyVaults, expectRoundTrip)));

  test('gives back values that it respells, and passkeys that it can’t fully hold', () =>
    expectRoundTrip(
      vaultsOf(
        entryOf('card', { values: { expiryMonth: '1', expiryYear: '30' } }),
        entryOf('login', { values: { totp: 'oruw 46jb' }, urls: [{ url: 'androidapp://a.b' }, { url: 'c' }] }),
        entryOf('login', {
          values: { totp: 'not a secret!' },
          passkeys: [{ ...PASSKEY, id: 'AQID', createdAt: 5, siteName: 'O', discoverable: false }],
        }),
        entryOf('note', {
          passkeys: [{ ...PASSKEY, key: 'AQID', extensions: '{"payments":true}' }],
          urls: [{ url: 'a' }],
        }),
      ),
    ));

  test('names what it leaves out, and nothing for a plain login', () => {
    const entry = entryOf('env', { earlier: [emptyItem('env')] }, { files: [exportedFile('a', new Uint8Array())] });
    expect(notesOf(exporter, entry)).toEqual(
      ['Attachments', 'Earlier versions', 'types'].map((word) => expect.stringContaining(word)),
    );
    expect(notesOf(exporter, entryOf('note', { trashedAt: 1 }))).toEqual([expect.stringContaining('trash')]);
    expect(notesOf(exporter, entryOf('login', { values: { username: 'a', password: 'b', totp: SEED } }))).toEqual([]);
  });

  test('reads back the deepest folders', async () => {
    const vaults = vaultsOf(entryOf('login', {}, { folder: Array(64).fill('a') }));
    const { entries } = await open(await exported(exporter, vaults));
    expect(entries[0].folder.join(' / ')).toBe(Array(64).fill('a').join(' / '));
  });
});

test('Bitwarden finds a login, and other types’ values, where it looks for them', async () => {
  const { folders, items } = await jsonOf(
    bitwardenExporter,
    LOGIN,
    entryOf('ssh-key', { values: { privateKey: 'k' } }),
    entryOf('env', { variables: [newField('PORT', '80', true)] }),
  );
  expect(folders).toMatchObject([{ name: 'Work' }, { name: 'Work/Cloud', id: items[0].folderId }]);
  expect(items).toMatchObject([
    {
      type: 1,
      login: {
        ...{ username: 'a@b.example', password: ' p ', totp: SEED, uris: [{ match: null }, { match: 5 }] },
        fido2Credentials: [
          {
            credentialId: '00112233-4455-6677-8899-aabbccddeeff',
            keyValue: PASSKEY.key,
            counter: '0',
            discoverable: 'true',
          },
        ],
      },
    },
    { type: 2, secureNote: { type: 0 }, fields: [{ name: 'Private key', value: 'k', type: 1 }] },
    { type: 2, fields: [{ name: 'PORT', value: '80', type: 1 }] },
  ]);
  expect(notesOf(bitwardenExporter, entryOf('note', { notes: 'é'.repeat(4000) }))).toEqual([
    expect.stringContaining('length'),
  ]);
});

test('an exported item whose fields were edited keeps them all', async () => {
  const file = await jsonOf(bitwardenExporter, entryOf('note', { tags: ['t'] }));
  file.items[0].fields.unshift({ name: 'New', value: 'x', type: 0 });
  expect(fieldsOf((await open(file)).entries[0])).toEqual([
    ['New', 'x', false],
    ['Tags', 't', false],
  ]);
});

test('CXF has the standard’s credentials, and no address that must never be filled in its scope', async () => {
  const [item] = await cxfItems(LOGIN);
  expect(item).toMatchObject({
    scope: { urls: ['https://a.example'], androidApps: [] },
    credentials: [
      {
        type: 'basic-auth',
        username: { value: 'a@b.example' },
        password: { fieldType: 'concealed-string', value: ' p ' },
      },
      { type: 'totp', secret: SEED, period: 30, digits: 6, algorithm: 'sha1' },
      { type: 'passkey', credentialId: PASSKEY.id, rpId: PASSKEY.site, userDisplayName: '', key: PASSKEY.key },
      { type: 'custom-fields' },
    ],
  });
});

test('CXF leaves out a passkey with a counter, and says so', async () => {
  const entry = entryOf('login', { passkeys: [{ ...PASSKEY, counter: 3 }] });
  expect(JSON.stringify(await cxfItems(entry))).not.toContain(PASSKEY.key);
  expect(notesOf(cxfExporter, entry)).toEqual([expect.stringContaining('count their uses')]);
});

test('CXF never turns a Steam code into an ordinary one', async () => {
  const [item] = await cxfItems(
    entryOf('login', { values: { totp: `otpauth://totp/a?secret=${SEED}&encoder=steam` } }),
  );
  expect(item.credentials.map(({ type }) => type)).toEqual(['basic-auth', 'custom-fields']);
});

test.each([
  ['ssh-ed25519', 'ed25519', {}, ({ x, d }) => [x, Buffer.concat([d, x])]],
  ['ssh-rsa', 'rsa', { modulusLength: 1024 }, ({ n, e, d, qi, p, q }) => [n, e, d, qi, p, q].map(signed)],
  [
    'ecdsa-sha2-nistp384',
    'ec',
    { namedCurve: 'P-384' },
    ({ x, y, d }) => ['nistp384', Buffer.concat([Buffer.of(4), x, y]), signed(d)],
  ],
])('CXF has an OpenSSH %s key in PKCS #8', async (keyType, kind, options, partsOf) => {
  const jwk = generateKeyPairSync(kind, options).privateKey.export({ format: 'jwk' });
  const parts = partsOf(
    Object.fromEntries(Object.entries(jwk).map(([name, part]) => [name, Buffer.from(part, 'base64url')])),
  );
  const secret = Buffer.concat([Buffer.alloc(8), strings(keyType, ...parts, 'comment')]);
  const body = Buffer.concat([
    Buffer.from('openssh-key-v1\0'),
    strings('none', 'none', ''),
    Buffer.of(0, 0, 0, 1),
    strings('', secret),
  ]);
  const pem = (bytes) =>
    `-----BEGIN OPENSSH PRIVATE KEY-----\n${bytes.toString('base64')}\n-----END OPENSSH PRIVATE KEY-----\n`;

  const [whole, cut] = await cxfItems(
    ...[body, body.subarray(0, 60)].map((bytes) => entryOf('ssh-key', { values: { privateKey: pem(bytes) } })),
  );
  expect(whole.credentials).toMatchObject([{ type: 'ssh-key', keyType }]);
  const key = Buffer.from(whole.credentials[0].privateKey, 'base64url');
  expect(createPrivateKey({ key, format: 'der', type: 'pkcs8' }).export({ format: 'jwk' })).toEqual(jwk);
  expect(cut.credentials).toMatchObject([{ type: 'custom-fields' }]);
});

function signed(number) {
  return number[0] & 0x80 ? Buffer.concat([Buffer.of(0), number]) : number;
}

function strings(...parts) {
  return Buffer.concat(parts.flatMap((part) => [Buffer.of(0, 0, part.length >> 8, part.length), Buffer.from(part)]));
}
