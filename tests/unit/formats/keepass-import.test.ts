import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { gzipSync } from 'node:zlib';
import { readXml } from '@/lib/formats/input/xml';
import { gunzip } from '@/lib/formats/kdbx/gunzip';
import { readImport } from '@/lib/formats/read-import';
import { oneTimeCode } from '@/lib/items/one-time-code';
import { StrongroomError } from '@/lib/protocol/errors';
import { entry, group, kdbx, keePassXml, sha256, uuid } from './keepass-files';

const read = (content, options = { password: 'open' }) => readImport(Buffer.from(content), options);
const itemsOf = async (content, meta) => (await read(keePassXml(content, meta))).entries.map(({ item }) => item);
const fieldsOf = (item) => item.fields.map(({ name, value, hidden }) => [name, value, hidden]);
const refusal = (code, text) => ({ code, message: expect.stringMatching(text) });
const base64 = (bytes) => Buffer.from(bytes).toString('base64');
const modified = (year) => `<Times><LastModificationTime>${year}-01-01T00:00:00Z</LastModificationTime></Times>`;

const PASSWORD = ' p<"&\r\n\r密🔑 ';
const SMALL = keePassXml(entry({ Title: 'Orchard', 'Password*': PASSWORD, 'Door*': '0042' }));
const SEED = 'NVQWIZJNOVYC243FMVSC2MRNGAWWELLZ';
const SEED_BYTES = Buffer.from('made-up-seed-2-0-b-y');

const KEEPASSX = `<!DOCTYPE KEEPASSX_DATABASE>
<database><group><title>Work</title><group><title>Empty</title></group>
<entry><title>Pear</title><username>ada</username><password> a&lt;b </password><url>https://pear.example</url>
<comment>one<br/><br/> three</comment><bindesc>a.txt</bindesc><bin>aGk=</bin><icon>1</icon><colour>red</colour>
<creation>2010-01-02T03:04:05</creation><lastmod>2011-01-02T03:04:05</lastmod><expire>2999-12-28T23:59:59</expire>
</entry></group></database>`;

const PASSWORD_SAFE = `<?xml version="1.0"?><passwordsafe delimiter="»"><EmptyGroups><EGName>Idle.Deep</EGName></EmptyGroups>
<entry><group>Work.a\\.example</group><title>Base</title><username>ada</username><password><![CDATA[a]]]]><![CDATA[>b]]></password>
<notes>one»two</notes><email>ada@a.example</email><twofactorkey>${SEED}</twofactorkey><totplength>6</totplength>
<pmtimex>2012-01-01T00:00:00</pmtimex><xtime><date>2030-01-01</date><time>00:00:00</time></xtime><runcommand>ssh a</runcommand>
<pwhistory><history_entries><history_entry><changedx>2010-01-01T00:00:00</changedx><oldpassword>first</oldpassword></history_entry>
<history_entry><changedx>2011-01-01T00:00:00</changedx><oldpassword>second</oldpassword></history_entry></history_entries></pwhistory></entry>
<entry><title>Alias</title><password>[[Work.a\\.example:Base:ada]]</password></entry>
<entry normal="true"><title>Plain</title><password>[[Work.a\\.example:Base:ada]]</password>
<!-- Field '<notes>' contains invalid XML character(s) --></entry></passwordsafe>`;

describe('a KDBX file', () => {
  const ciphers = ['aes', 'chacha20', 'twofish'];
  test.each([
    ...ciphers.map((cipher) => ({ version: 3, cipher })),
    ...ciphers.flatMap((cipher) => ['aes', 'argon2d', 'argon2id'].map((kdf) => ({ cipher, kdf }))),
    { version: 3, gzip: false },
    { gzip: false },
    { rounds: 65_537 },
  ])('opens with %j, and tells a wrong password from damage', async (options) => {
    const file = await kdbx(SMALL, options);
    const [{ item }] = (await read(file)).entries;
    expect([item.values.password, fieldsOf(item)]).toEqual([PASSWORD, [['Door', '0042', true]]]);
    await expect(read(file, { password: 'shut' })).rejects.toMatchObject(
      refusal('wrong_file_password', /hardware key/),
    );
    await expect(read(file.subarray(0, -7))).rejects.toMatchObject(refusal('unreadable_file', /damaged/));
    file[file.length - 100] ^= 1;
    await expect(read(file)).rejects.toMatchObject(refusal('unreadable_file', /damaged/));
  });

  const key = sha256('key');
  const xmlKey = (version, data) => `<KeyFile><Meta><Version>${version}</Version></Meta><Key>${data}</Key></KeyFile>`;
  const version2 = (hash) =>
    xmlKey('2.0', `<Data Hash="${hash}">\n${key.toString('hex').replace(/.{8}/g, '$& ')}</Data>`);
  test.each([
    ['XML 1.0', `\ufeff${xmlKey('1.00', `<Data>${base64(key)}</Data>`)}`, key],
    ['XML 2.0', version2(sha256(key).toString('hex').slice(0, 8).toUpperCase()), key],
    ['32 bytes', key, key],
    ['64 hex digits', key.toString('hex'), key],
    ['64 other characters', 'z'.repeat(64), sha256('z'.repeat(64))],
    ['other XML', '<KeyFile><Key>', sha256('<KeyFile><Key>')],
  ])('opens with a key file of %s, beside a password, an empty one or none', async (_, content, fileKey) => {
    const keyFile = Buffer.from(content);
    for (const [password, parts] of [
      ['open', [sha256('open')]],
      [undefined, [sha256('')]],
      ['', []],
    ]) {
      const file = await kdbx(SMALL, { keyParts: [...parts, fileKey] });
      expect((await read(file, { password, keyFile })).entries).toHaveLength(1);
    }
  });

  test('names a key file that fails its own check', async () => {
    const options = { keyFile: Buffer.from(version2('00000000')) };
    await expect(read(await kdbx(SMALL), options)).rejects.toThrow(/key file is damaged/);
  });

  test('asks for a password, and takes its accents composed or not', async () => {
    const file = await kdbx(SMALL, { keyParts: [sha256('Δö')] });
    for (const options of [{}, { keyFile: key }])
      await expect(read(file, options)).rejects.toMatchObject({ code: 'file_password_needed' });
    expect((await read(file, { password: 'Δo\u0308' })).entries).toHaveLength(1);
  });

  test.each([
    { version: 3, stated: { R: 2 ** 40 } },
    { stated: { R: 300_000_001 } },
    { kdf: 'argon2d', stated: { M: 2 ** 32 } },
    { kdf: 'argon2id', stated: { I: 2 ** 31 } },
    { kdf: 'argon2id', stated: { P: 65 } },
  ])('is refused before a password is asked for if it costs %j', async (options) => {
    await expect(read(await kdbx(SMALL, options), {})).rejects.toMatchObject(refusal('too_large', /limit is/));
  });

  test('is refused for the size that it states, and is counted a step at a time as it inflates', async () => {
    const pack = (plain) => Buffer.concat([gzipSync(plain).subarray(0, -1), Buffer.of(0x7f)]);
    await expect(read(await kdbx(SMALL, { pack }))).rejects.toMatchObject(refusal('too_large', /1 GB/));
    const sizes = [];
    gunzip(gzipSync(Buffer.alloc(20 * 2 ** 20)), (size) => sizes.push(size)).next();
    expect(sizes).toHaveLength(1);
    expect(sizes[0]).toBeLessThan(17 * 2 ** 20);
  });

  test('of KeePass 1.x is told how to be converted', async () => {
    await expect(read(Buffer.from('03d9a29a65fb4bb503000000', 'hex'))).rejects.toThrow(/KeePass 1\.x.*\.kdbx/);
  });
});

describe('KeePass entries', () => {
  test('keep every level of their groups, with what the groups hand down', async () => {
    const staging = group('Staging', entry({ Title: 'Box' }, '<Tags>a;b, c;Favorite</Tags>'));
    const settings =
      '<Notes>PIN 12</Notes><Tags>job</Tags><DefaultAutoTypeSequence>{PASSWORD}</DefaultAutoTypeSequence>';
    const content = group('Work', settings, group('Cloud', staging)) + group('Idle', '<Notes>Alone</Notes>');
    const { folders, entries, warnings } = await read(keePassXml(content));
    expect(folders).toEqual([['Work'], ['Work', 'Cloud'], ['Work', 'Cloud', 'Staging'], ['Idle']]);
    expect(entries).toMatchObject([
      { where: 'line 6', folder: folders[2], pinned: true, item: { tags: ['a', 'b', 'c', 'Favorite', 'job'] } },
      { folder: ['Idle'], item: { type: 'note', notes: 'Alone' } },
    ]);
    expect(fieldsOf(entries[0].item)).toEqual([
      ['Auto-type', '{PASSWORD}', false],
      ['Notes of the group Work', 'PIN 12', true],
    ]);
    expect(warnings).toEqual([expect.stringMatching(/Work.*Box/)]);
  });

  test('go from the recycle bin to the trash, unless the bin is out of use', async () => {
    const gone = entry({ Title: 'Gone' }, `<PreviousParentGroup>${uuid(2)}</PreviousParentGroup>`);
    const content = group('Home', `<UUID>${uuid(2)}</UUID>`) + group('Korb', `<UUID>${uuid(1)}</UUID>`, gone);
    const meta = (enabled) =>
      `<RecycleBinEnabled>${enabled}</RecycleBinEnabled><RecycleBinUUID>${uuid(1)}</RecycleBinUUID>`;
    expect(await read(keePassXml(content, meta('True')))).toMatchObject({
      folders: [['Home']],
      entries: [{ folder: ['Home'], item: { trashedAt: expect.any(Number) } }],
    });
    expect((await itemsOf(content, meta('False')))[0].trashedAt).toBeUndefined();
  });

  test('give a working code, a hidden field with its zeros, and every URL in order', async () => {
    const urls = { KP2A_URL_10: 'd', KP2A_URL_1: 'c', KP2A_URL: 'b', URL: 'a' };
    const [item] = await itemsOf(entry({ otp: `key=${SEED}`, 'Door code*': '0042', ...urls, 'HmacOtp-Secret': 'h' }));
    expect(oneTimeCode(item.values.totp, 59_000).code).toBe('252155');
    expect(item.urls.map(({ url }) => url)).toEqual(['a', 'b', 'c', 'd']);
    expect(fieldsOf(item)).toEqual([
      ['Door code', '0042', true],
      ['HmacOtp-Secret', 'h', true],
    ]);
  });

  const sha256Settings = { 'TimeOtp-Algorithm': 'HMAC-SHA-256', 'TimeOtp-Length': '8', 'TimeOtp-Period': '30' };
  test.each([
    [{ otp: `otpauth://totp/a?secret=${SEED}` }, '252155'],
    [{ otp: `key=${SEED_BYTES.toString('hex')}&encoding=hex` }, '252155'],
    [{ 'TOTP Seed': SEED }, '252155'],
    [{ 'TOTP Seed': SEED, 'TOTP Settings': '30;S' }, 'Q2MQN'],
    [{ 'TOTP Seed': 'GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ', 'TOTP Settings': '60;8' }, '84755224'],
    [{ 'TimeOtp-Secret-Base32': SEED }, '252155'],
    [{ 'TimeOtp-Secret-Hex': SEED_BYTES.toString('hex') }, '252155'],
    [{ 'TimeOtp-Secret-Base64': base64(SEED_BYTES) }, '252155'],
    [{ 'TimeOtp-Secret': '12345678901234567890123456789012', ...sha256Settings }, '46119246'],
  ])('give the one-time code of %j', async (strings, code) => {
    const [item] = await itemsOf(entry(strings));
    expect([oneTimeCode(item.values.totp, 59_000).code, item.fields]).toEqual([code, []]);
  });

  test('bring their history, dates and attachments', async () => {
    const file = (name, id) => `<Binary><Key>${name}</Key><Value Ref="${id}"/></Binary>`;
    const old = (password, year, more = '') => entry({ Password: password }, modified(year) + more);
    const history = `<History>${old('b', 2002, file('a', 0))}${old('a', 2001, file('gone', 1))}${old('c', 2003)}</History>`;
    const times = modified(2004).replace(
      '<Times>',
      '<Times><Expires>True</Expires><ExpiryTime>2030-01-01T00:00:00Z</ExpiryTime>',
    );
    const pool = `<Binaries><Binary ID="0" Compressed="True">${base64(gzipSync('now'))}</Binary><Binary ID="1">${base64('old')}</Binary></Binaries>`;
    const xml = keePassXml(entry({ Password: 'c' }, times + file('a', 0) + file('lost', 7) + history), pool);
    const { entries, warnings } = await read(xml);
    const [{ item, files }] = entries;
    expect(item).toMatchObject({
      updatedAt: Date.UTC(2004, 0),
      expiresAt: Date.UTC(2030, 0),
      passwordChangedAt: Date.UTC(2003, 0),
      passwordHistory: [
        { password: 'b', until: Date.UTC(2003, 0) },
        { password: 'a', until: Date.UTC(2002, 0) },
      ],
    });
    expect(item.earlier.map(({ values }) => values.password)).toEqual(['c', 'b', 'a']);
    expect(files.map(({ name, bytes }) => `${name}: ${Buffer.from(bytes)}`)).toEqual(['a: now', '(earlier) gone: old']);
    expect(warnings).toEqual([expect.stringMatching(/attachment/)]);
  });

  test('bring a passkey, and keep an incomplete one as fields', async () => {
    const strings = {
      KPEX_PASSKEY_PRIVATE_KEY_PEM: '-----BEGIN PRIVATE KEY-----\na+b/\ncw==\n-----END PRIVATE KEY-----\n',
      KPEX_PASSKEY_RELYING_PARTY: 'a.example',
    };
    const rest = { KPEX_PASSKEY_CREDENTIAL_ID: 'aWQ=', KPEX_PASSKEY_USER_HANDLE: 'dQ', KPEX_PASSKEY_USERNAME: 'ada' };
    const [whole, part] = await itemsOf(entry({ ...strings, ...rest, KPEX_PASSKEY_FLAG_BE: '1' }) + entry(strings));
    expect(whole.passkeys).toEqual([
      { id: 'aWQ', site: 'a.example', userHandle: 'dQ', username: 'ada', key: 'a-b_cw' },
    ]);
    expect([whole.fields, part.fields.map(({ hidden }) => hidden)]).toEqual([[], [true, false]]);
  });

  test('get the values that they refer to, and keep the references', async () => {
    const byId = `{REF:P@I:${'0A'.repeat(16)}}`;
    const { entries, warnings } = await read(
      keePassXml(
        entry({
          Title: 'Clone',
          UserName: '{ref:u@t:main}',
          Password: `${byId}!`,
          Notes: `{TITLE} ${byId}`,
          URL: byId,
        }) +
          entry(
            { Title: 'The main one', UserName: 'ada', Password: '{S:real}', Real: '$&' },
            `<UUID>${uuid(10)}</UUID>`,
          ) +
          entry({ Title: 'Loop', Password: '{REF:P@T:Loop}' }),
      ),
    );
    const [clone, , loop] = entries.map(({ item }) => item);
    expect(clone).toMatchObject({
      values: { username: 'ada', password: '$&!' },
      notes: `{TITLE} ${byId}`,
      urls: [{ url: byId }],
    });
    expect(fieldsOf(clone)).toEqual([
      ['Username (reference)', '{ref:u@t:main}', false],
      ['Password (reference)', `${byId}!`, true],
      ['Notes (filled in)', '{TITLE} $&', true],
      ['URL (filled in)', '$&', true],
    ]);
    expect(loop.values.password).toBe('{REF:P@T:Loop}');
    expect(warnings).toEqual([expect.stringMatching(/line 5.*can’t be followed/), expect.stringMatching(/filled in/)]);
  });

  test('keep references that multiply without end as text', async () => {
    const level = (_, at) => entry({ Title: `n${at}`, Password: at ? `{REF:P@T:n${at - 1}}`.repeat(20) : 'x' });
    const items = await itemsOf(Array.from({ length: 11 }, level).join(''));
    expect(items.at(-1).values.password).toBe('{REF:P@T:n9}'.repeat(20));
  });

  test('may be 64 groups deep and no deeper', async () => {
    const inner = entry({}, `<History>${entry({}, '<CustomData><Item><Key>k</Key></Item></CustomData>')}</History>`);
    const nested = (depth, content) =>
      keePassXml(Array.from({ length: depth }).reduce((xml) => group('g', xml), content));
    expect((await read(nested(64, inner))).entries[0].folder).toHaveLength(64);
    await expect(read(nested(65, ''))).rejects.toMatchObject(refusal('too_large', /64 levels/));
  });
});

describe('XML', () => {
  test('gives each element its attributes and line, and line ends as XML defines them', () => {
    const { children } = readXml('\n<?xml version="1.0"?><a>\r\n<b\n c="1&#10;2"/><d>x\r\ny&#13;&#10;z&#xD;</d></a>');
    expect(children).toMatchObject([
      { name: 'b', line: 3, attributes: { c: '1\n2' } },
      { name: 'd', line: 4, text: 'x\ny\r\nz\r' },
    ]);
  });

  test.each([
    ['<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', /entity declarations/],
    ['<a>'.repeat(65), /64 levels/],
    ['<a>\n<b></a>', /line 2: unexpected close tag/],
    ['<a>\n\n&nbsp;</a>', /line 3: undefined entity/],
    ['<a><b>', /ends before/],
    ['<a>x<y secret="" secret=""/></a>', /duplicate attribute\. Export/],
  ])('refuses %j', (text, message) => expect(() => readXml(text)).toThrow(message));

  test('from KeePassX comes with its comments, attachments and dates', async () => {
    const { folders, entries } = await read(KEEPASSX);
    const [{ item, files, folder }] = entries;
    expect([folders, folder]).toEqual([[['Work'], ['Work', 'Empty']], ['Work']]);
    expect(item).toMatchObject({
      values: { password: ' a<b ' },
      notes: 'one\n\n three',
      createdAt: +new Date(2010, 0, 2, 3, 4, 5),
    });
    expect([item.expiresAt, fieldsOf(item)]).toEqual([undefined, [['colour', 'red', true]]]);
    expect(`${files[0].name}: ${Buffer.from(files[0].bytes)}`).toBe('a.txt: hi');
  });

  test('from Password Safe comes with its groups, history, codes and aliases', async () => {
    const { folders, entries, warnings } = await read(PASSWORD_SAFE);
    const [base, alias, plain] = entries.map(({ item }) => item);
    expect(folders).toEqual([['Work'], ['Work', 'a.example'], ['Idle'], ['Idle', 'Deep']]);
    expect(base).toMatchObject({
      values: { password: 'a]]>b', email: 'ada@a.example' },
      notes: 'one\ntwo',
      expiresAt: +new Date(2030, 0),
      fields: [{ name: 'Run command', value: 'ssh a' }],
      passwordHistory: [
        { password: 'second', until: +new Date(2012, 0) },
        { password: 'first', until: +new Date(2011, 0) },
      ],
    });
    expect(oneTimeCode(base.values.totp, 59_000).code).toBe('252155');
    expect([alias.values.password, plain.values.password]).toEqual(['a]]>b', '[[Work.a\\.example:Base:ada]]']);
    expect(warnings).toEqual([expect.stringMatching(/left out a value/)]);
  });
});

describe('a damaged file', () => {
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(12),
    fc.oneof(fc.uint8Array({ maxLength: 3 }), fc.constantFrom('<', '>', '&', '</Group>')),
  );
  const damage = (original, edits) =>
    edits.reduce((bytes, [place, cut, added]) => {
      const at = place % bytes.length;
      return Buffer.concat([
        bytes.subarray(0, at),
        Buffer.from(added),
        bytes.subarray(at + (cut > 8 ? added.length : cut)),
      ]);
    }, Buffer.from(original));
  const outcome = (file) =>
    read(file).then(
      () => true,
      (error) => error instanceof StrongroomError || Promise.reject(error),
    );
  const edits = fc.array(edit, { minLength: 1, maxLength: 3 });

  test.each([
    ['KeePass XML', (change) => change(SMALL)],
    ['KeePassX XML', (change) => change(KEEPASSX)],
    ['Password Safe XML', (change) => change(PASSWORD_SAFE)],
    ['KDBX 4', async (change) => change(await kdbx(SMALL))],
    ['KDBX 4, before it is compressed', (change) => kdbx(SMALL, { pack: (plain) => gzipSync(change(plain)) })],
    ['KDBX 4, before it is encrypted', (change) => kdbx(SMALL, { pack: (plain) => change(gzipSync(plain)) })],
  ])('of %s is read or refused with a reason', (_, make) =>
    fc.assert(fc.asyncProperty(edits, async (all) => outcome(await make((file) => damage(file, all))))),
  );

  test('of KDBX 3 never gives another password', async () => {
    const file = await kdbx(SMALL, { version: 3 });
    // A higher count of rounds would only take time.
    const rounds = file.indexOf(Buffer.of(6, 8, 0)) + 3;
    const places = fc.nat(file.length - 1).filter((at) => at <= rounds || at > rounds + 3);
    await fc.assert(
      fc.asyncProperty(places, fc.integer({ min: 1, max: 255 }), async (at, bits) => {
        const result = await read(file.map((byte, place) => (place === at ? byte ^ bits : byte))).catch(
          (error) => error,
        );
        expect(result instanceof StrongroomError || result.entries[0].item.values.password === PASSWORD).toBe(true);
      }),
    );
  });
});
