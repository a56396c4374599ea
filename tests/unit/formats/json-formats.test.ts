import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { oneTimeCode } from '@/lib/items/one-time-code';
import * as samples from './json-samples';
import { bytesOf, fieldsOf, filesOf, open, PASSKEY, PASSWORD, pifOf, SEED, zipOf } from './json-samples';

const CHROME = 'name,url,username,password\nPear,https://pear.example/,ada,0042\n';
const kinds = (entries) => entries.map(({ item }) => [item.type, item.values]);
const refusal = (code, text) => ({ code, message: expect.stringContaining(text) });

test('1PUX brings every category, and its files stay files', async () => {
  const { format, entries, skipped } = await open(
    zipOf({
      'export.attributes': {},
      'export.data': samples.ONE_PUX,
      'files/d1__a.csv': CHROME,
      'files/d2___b.txt': 'document',
      'files/d3__stray.txt': 'stray',
      'files/icon.png': '',
    }),
  );
  expect(format).toBe('1password-1pux');
  expect(kinds(entries)).toEqual([
    ['login', { password: PASSWORD, totp: SEED }],
    ['card', { number: '4111', brand: 'Mastercard', expiryMonth: '01', expiryYear: '2030' }],
    ['identity', { birthDate: '1969-12-31', address1: '1 Lane', postalCode: '007' }],
    ['server', { machine: 'attic', password: 'p' }],
    ['api-key', { key: 'k' }],
    ['ssh-key', { privateKey: 'k', publicKey: 'pub' }],
    ...Array(3).fill(['note', {}]),
  ]);
  expect(entries[0]).toMatchObject({
    folder: ['Private'],
    pinned: true,
    item: {
      createdAt: 1e12,
      tags: ['t', 'Archived'],
      urls: [{ url: 'https://a.example', match: 'host' }],
      passwordHistory: [{ password: 'older', until: 1.1e12 }],
    },
  });
  expect(entries.flatMap(fieldsOf)).toEqual([
    ['pin', '0042', true],
    ['More: Mail', 'a@b.example', false],
    ['iban', 'X1', false],
  ]);
  expect(entries[6].item.trashedAt).toBeDefined();
  expect(entries.flatMap(filesOf)).toEqual([
    ['a.csv', CHROME],
    ['b.txt', 'document'],
    ['d3__stray.txt', 'stray'],
  ]);
  expect(skipped).toMatchObject([{ where: 'files/icon.png' }]);
});

test('1PIF reads both platforms’ records, names a broken one’s line, and takes attachments from a zip', async () => {
  const text = pifOf(['{"cut', ...samples.PIF_RECORDS]);
  const { entries, skipped } = await open(text);
  expect(kinds(entries)).toEqual([
    ['card', { number: '4111', code: '007', expiryMonth: '01', expiryYear: '2030' }],
    ['login', { password: PASSWORD }],
  ]);
  expect(entries[0]).toMatchObject({
    where: 'line 5 (“Card”)',
    folder: ['Outer', 'Inner'],
    pinned: true,
    item: { tags: ['t'], fields: [] },
  });
  expect(skipped).toMatchObject([{ where: 'line 1' }]);
  const zipped = await open(zipOf({ 'a.1pif/data.1pif': text, 'a.1pif/attachments/card/é.txt': 'scan' }));
  expect(zipped.entries.map(filesOf)).toEqual([[['é.txt', 'scan']], []]);
});

test('Proton Pass brings every type, passkeys and attachments', async () => {
  const { entries, warnings } = await open(
    zipOf({ 'Proton Pass/data.json': samples.PROTON, 'Proton Pass/files/scan.0a1b2c3d4e5f.txt': 'scan' }, 0),
  );
  expect(kinds(entries)).toEqual([
    ['login', { username: 'a@b.example', password: PASSWORD }],
    ['login', { username: 'alias@b.example' }],
    ['card', { number: '4111', brand: 'Visa', expiryMonth: '01', expiryYear: '2030' }],
    ['identity', { firstName: 'Ada' }],
    ['server', { password: 'p' }],
    ['ssh-key', { privateKey: 'k' }],
  ]);
  expect(entries[0]).toMatchObject({
    folder: ['Personal', 'Shops'],
    item: { passkeys: [PASSKEY], urls: [{ url: 'a' }, { url: 'b', match: 'never' }] },
  });
  expect(entries.flatMap(filesOf)).toEqual([['scan.txt', 'scan']]);
  expect(entries.flatMap(fieldsOf)).toEqual([
    ['Passkey', '{"content":"AAAA"}', true],
    ['S: F', 'x', true],
    ['Network name', 'Attic', false],
    ['Security', 'WPA2', false],
  ]);
  expect(warnings).toEqual([expect.stringContaining('passkey'), expect.stringContaining('trash')]);
});

test('Proton Pass’s PGP export is refused with what to do', async () => {
  await expect(open(zipOf({ 'Proton Pass/data.pgp': '-----BEGIN PGP MESSAGE-----\n' }))).rejects.toThrow(
    'again as “ZIP”',
  );
});

test('Keeper’s typed fields find their places', async () => {
  const { entries } = await open(samples.KEEPER);
  expect(kinds(entries)).toEqual([
    ['login', { password: PASSWORD, totp: SEED }],
    ['card', { number: '4111', cardholder: 'Ada', expiryMonth: '01', expiryYear: '2030' }],
    ['note', {}],
  ]);
  expect(entries).toMatchObject([
    { folder: ['Team', 'A', 'B\\C'], item: { tags: ['Other'], passkeys: [PASSKEY] } },
    {},
    { item: { notes: 'text' } },
  ]);
  expect(entries.flatMap(fieldsOf)).toEqual([
    ['Colour', 'green', false],
    ['Colour', 'red', false],
    ['Door', '0042', true],
  ]);
});

test('Enpass brings sections, history and attachments, even from folders in a loop', async () => {
  const { entries } = await open(samples.ENPASS);
  expect(kinds(entries)).toEqual([
    ['login', { username: 'a@b.example', password: PASSWORD }],
    ['card', { expiryMonth: '01', expiryYear: '2030' }],
  ]);
  expect(entries[0]).toMatchObject({
    folder: ['Top', 'Loop'],
    item: { tags: ['Archived'], passwordHistory: [{ password: 'older' }] },
  });
  expect([fieldsOf(entries[0]), filesOf(entries[0])]).toEqual([
    [['Recovery: Answer', '0042', true]],
    [['a.txt', 'attached']],
  ]);
});

test('Dashlane keeps every name that signs in', async () => {
  const { entries, skipped } = await open(samples.DASHLANE);
  expect(kinds(entries)).toEqual([
    ['login', { username: 'ada', email: 'a@b.example', password: PASSWORD }],
    ['note', {}],
  ]);
  expect(entries.flatMap(fieldsOf)).toEqual([
    ['Secondary login', 'two', false],
    ['Bank account iban', 'X1', true],
  ]);
  expect(skipped).toHaveLength(1);
});

test('a CXF account gives one item for all of an item’s credentials', async () => {
  const [entry] = (await open(samples.CXF_ACCOUNT)).entries;
  expect(entry).toMatchObject({
    folder: ['Work', 'Cloud'],
    item: {
      tags: ['Work'],
      values: { password: PASSWORD },
      passkeys: [PASSKEY],
      urls: [{}, { url: 'androidapp://example.a' }],
    },
  });
  expect(oneTimeCode(entry.item.values.totp, 59_000)).toMatchObject({ code: 'Q2MQN' });
  expect(fieldsOf(entry)).toEqual([
    ['More: Door', '0042', true],
    ['Hologram', 'kept', true],
  ]);
  await expect(open({ version: { major: 2 }, accounts: [samples.CXF_ACCOUNT] })).rejects.toThrow('later than 1');
});

test('Aegis gives working codes, plain or under a password', async () => {
  const sealed = samples.sealedAegis('pä');
  for (const { entries, warnings } of [await open(samples.AEGIS), await open(sealed, { password: 'pä' })]) {
    expect(entries).toMatchObject([
      { folder: ['Games'], pinned: true, item: { title: 'Valve & Co' } },
      { folder: ['Old'] },
    ]);
    expect(oneTimeCode(entries[0].item.values.totp, 59_000)).toMatchObject({ code: 'Q2MQN' });
    expect(entries[1].item.values.totp).toContain('counter=7');
    expect(warnings).toEqual([expect.stringContaining('HOTP')]);
  }
  await expect(open(sealed)).rejects.toMatchObject({ code: 'file_password_needed' });
  await expect(open(sealed, { password: 'pa' })).rejects.toMatchObject({ code: 'wrong_file_password' });
  await expect(open({ ...sealed, db: 'AAAA' }, { password: 'pä' })).rejects.toThrow('damaged');
  sealed.header.slots[1].p = 2 ** 20;
  await expect(open(sealed)).rejects.toMatchObject({ code: 'too_large' });
});

test('a number keeps the digits that it was written with', async () => {
  const { entries } = await open(
    '{"items":[{"type":3.0,"name":"1.0","card":{"number":12345678901234567891,"code":1.50}}]}',
  );
  expect(entries[0].item).toMatchObject({ title: '1.0', values: { number: '12345678901234567891', code: '1.50' } });
});

test.each([
  ['a comment line', (json) => `// My vault\r\n${json}`],
  ['a Markdown fence', (json) => `\`\`\`json\n${json}\n\`\`\`\n`],
])('JSON with %s is not taken for a table', async (_, wrap) => {
  expect((await open(wrap(JSON.stringify(samples.ENPASS, null, 2)))).format).toBe('enpass-json');
});

describe('a zip file', () => {
  const central = (zip) => zip.indexOf('PK\x01\x02');
  const patched = (zip, offset, value) => {
    zip.writeUInt32LE(value, central(zip) + offset);
    return zip;
  };

  test('has each export read, and every other member accounted for', async () => {
    const { entries, skipped, table } = await open(
      zipOf({
        'Passwords.csv': CHROME,
        'PaymentCards.json': samples.SAFARI_CARDS,
        'mine.csv': 'Service,Login,Passwort,Colour\nPlum,ada,s3cret!,red\n',
        'History.csv': 'url,title,visit id\nhttps://a.example/,A,x9!Kq2$zP\nhttps://b.example/,B,7&hGm3#Lw\n',
        'History.json': { history: [] },
        'inner.zip': zipOf({ 'a.csv': CHROME }),
        '__MACOSX/._Passwords.csv': 'x',
      }),
    );
    expect(entries.map(({ item }) => item.values.password ?? item.values.number)).toEqual(['0042', '4111', 's3cret!']);
    expect(entries[0].where).toMatch(/^Passwords.csv, line 2/);
    expect(skipped.map(({ where }) => where)).toEqual(['History.csv', 'History.json', 'inner.zip']);
    expect(table).toBeUndefined();
  });

  test('asks for the password of an export in it', async () => {
    const zip = zipOf({ 'a.json': samples.sealedAegis('a'), 'b.csv': CHROME });
    await expect(open(zip)).rejects.toMatchObject({ code: 'file_password_needed' });
    expect((await open(zip, { password: 'a' })).entries).toHaveLength(3);
  });

  test('is read with zip64 sizes', async () => {
    const zip = zipOf({ 'a.csv': CHROME }, 0);
    const extra = Buffer.alloc(12);
    extra.writeUInt32LE(0x0008_0001);
    extra.writeUInt32LE(CHROME.length, 4);
    patched(zip, 24, 0xffffffff).writeUInt16LE(extra.length, central(zip) + 30);
    expect((await open(Buffer.concat([zip.subarray(0, -22), extra, zip.subarray(-22)]))).entries).toHaveLength(1);
  });

  const one = (content = CHROME) => zipOf({ 'a.csv': content });
  test.each([
    ['a size past the limit', () => patched(one(), 24, 2 ** 30 + 1), refusal('too_large', '1 GB')],
    [
      'more data than it states',
      () => patched(one(new Uint8Array(1e6)), 24, 100),
      refusal('unreadable_file', 'a.csv: The file is damaged'),
    ],
    ['less data than it states', () => patched(one(), 24, 4e8), refusal('unreadable_file', 'stated size')],
    ['a wrong checksum', () => patched(one(), 16, 1), refusal('unreadable_file', 'checksum')],
    [
      'an encrypted member',
      () => patched(one(), 8, 0x0008_0001),
      refusal('unreadable_file', 'a.csv: The file is encrypted'),
    ],
    ['an unknown compression', () => patched(one(), 8, 0x000e_0000), refusal('unreadable_file', 'number 14')],
    [
      'members that share bytes',
      () => patched(zipOf({ a: 'one', b: 'two' }, 0), 20, 30),
      refusal('unreadable_file', 'overlap'),
    ],
    ['its end missing', () => one().subarray(0, -30), refusal('unreadable_file', 'cut short')],
    ['no export', () => zipOf({ 'a.json': {} }), refusal('unreadable_file', 'no export')],
    ['a spreadsheet’s parts', () => zipOf({ '[Content_Types].xml': '' }), refusal('unreadable_file', 'Save it as CSV')],
  ])('is refused with %s', async (_, make, expected) => {
    await expect(open(make())).rejects.toMatchObject(expected);
  });
});

describe('a damaged file is read or refused with a reason', () => {
  const survives = (content) =>
    open(content, { password: 'a' }).then(
      ({ entries }) => entries.forEach(({ item }) => new Date(item.createdAt).toISOString()),
      (error) => expect(error.code ?? error).toMatch(/^(unreadable_file|too_large|wrong_file_password)$/),
    );
  const places = (value, path = []) =>
    typeof value === 'object' && value
      ? Object.entries(value).flatMap(([key, inner]) => [[...path, key], ...places(inner, [...path, key])])
      : [];
  const anything = fc.oneof(
    fc.constantFrom(null, -1, 1e300, '', '\ud800', '__proto__', [null], [[]], { toString: 1 }),
    fc.jsonValue({ maxDepth: 2 }),
  );

  test.each([
    ...[
      'BITWARDEN',
      'AEGIS',
      'ONE_PUX',
      'PROTON',
      'KEEPER',
      'ENPASS',
      'DASHLANE',
      'CXF_ACCOUNT',
      'SAFARI_CARDS',
      'PIF_RECORDS',
    ].map((name) => [name, () => samples[name]]),
    ['sealed Aegis', () => samples.sealedAegis('a')],
    ['sealed Bitwarden', () => samples.sealedBitwarden(0, 'a')],
  ])('%s with anything in place of one member', async (_, make) => {
    const sample = await make();
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...places(sample)), anything, (path, value) => {
        const copy = JSON.parse(JSON.stringify(sample));
        path.slice(0, -1).reduce((inner, key) => inner[key], copy)[path.at(-1)] = value;
        return survives(Array.isArray(copy) ? pifOf(copy) : copy);
      }),
    );
  });

  test.each([
    ['a zip', zipOf({ 'data.json': samples.DASHLANE, 'attachments/one/a.txt': 'attached' })],
    ['1PIF', bytesOf(pifOf(samples.PIF_RECORDS))],
  ])('%s with changed bytes', async (_, bytes) => {
    const change = fc.tuple(fc.nat(bytes.length - 1), fc.nat(255));
    await fc.assert(
      fc.asyncProperty(fc.array(change, { minLength: 1, maxLength: 4 }), (changes) => {
        const copy = Uint8Array.from(bytes);
        for (const [at, byte] of changes) copy[at] = byte;
        return survives(copy);
      }),
    );
  });
});
