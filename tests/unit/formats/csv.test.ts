import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { parse as parseWithDotenv } from 'dotenv';
import Papa from 'papaparse';
import { csvExporter } from '@/lib/formats/exporters/csv';
import { dotenvExporter } from '@/lib/formats/exporters/dotenv';
import { readImport } from '@/lib/formats/read-import';
import { reportOf } from '@/lib/formats/report';
import { emptyItem, newField } from '@/lib/items/create';
import { isPortableValue } from '@/lib/items/dotenv';
import { oneTimeCode } from '@/lib/items/one-time-code';
import { anyText, anyVaults, exported, exportedFile, vaultOf } from './arbitrary-vaults';
import { CHROME_CSV, CHROME_HEADER, read } from './samples';
import { migrationLink, TEXT_SAMPLES } from './text-samples';

const LOGINS = [
  { title: 'Café', urls: ['https://cafe.example/'], username: 'zoë', password: ' p,"q"\\€ ', notes: 'one\r\ntwo' },
  { title: 'Pear', urls: ['https://pear.example/'], username: 'ada', password: '0042', notes: '' },
];
const readWith = async (content, options) => reportOf(await readImport(Buffer.from(content), options));
const table = (...rows: string[]) => read([CHROME_HEADER, ...rows].join('\n'));

describe('a file as people save it', () => {
  const utf16 = (text: string) => Buffer.from(text, 'utf16le');
  const withDelimiter = (delimiter: string) => CHROME_CSV.replace(/(?<! p),/g, delimiter);
  const withLineEnd = (end: string) => CHROME_CSV.replace(/(?<!\r)\n/g, end);

  test.each<[string, string | Uint8Array]>([
    ['plain', CHROME_CSV],
    ['a byte-order mark', `\uFEFF${CHROME_CSV}`],
    ['UTF-16', utf16(`\uFEFF${CHROME_CSV}`)],
    ['big-endian UTF-16', utf16(`\uFEFF${CHROME_CSV}`).swap16()],
    ['UTF-16 without a mark', utf16(CHROME_CSV)],
    ['semicolons', `sep=;\n${withDelimiter(';')}`],
    ['tabs', withDelimiter('\t')],
    ['CRLF', withLineEnd('\r\n')],
    ['CR', withLineEnd('\r')],
    ['mixed line ends', CHROME_CSV.replace('0042,\n', '0042\r\n')],
    ['blank rows', `\n${withLineEnd('\n\n,,,,\n')}`],
    ['a re-cased header', CHROME_CSV.replace(CHROME_HEADER, 'Name, URL ,"Username",PASSWORD,Note,')],
  ])('%s', async (_, content) => {
    expect(await read(content)).toMatchObject({ format: 'chrome-csv', items: LOGINS, warnings: [], skipped: [] });
  });

  test('Windows-1252 is read with a warning', async () => {
    const report = await read(Buffer.from(CHROME_CSV.replace('€', '\x80'), 'latin1'));
    expect(report).toMatchObject({ items: LOGINS, warnings: [expect.stringContaining('Windows-1252')] });
  });

  test('a title line is accounted for', async () => {
    expect(await read(`My "passwords\n${CHROME_CSV}`)).toMatchObject({ items: LOGINS, skipped: [{ where: 'line 1' }] });
  });

  test('the old columns in another order, with an Android app', async () => {
    const url = 'android://aGFzaA==@com.example.app/';
    const { items } = await read(`password,username,url,name\npw,ada,${url},`);
    expect(items).toMatchObject([{ title: 'com.example.app', urls: [url], username: 'ada', password: 'pw' }]);
  });

  test('an added column becomes a hidden field', async () => {
    const { items } = await read(`${CHROME_HEADER},PIN\nA,,,,,0042`);
    expect(items).toMatchObject([{ fields: [{ name: 'PIN', value: '0042', hidden: true }] }]);
  });

  test('a column that is there twice loses nothing, and is mentioned', async () => {
    expect(await read(`${CHROME_HEADER},password\nA,,,one,,two`)).toMatchObject({
      items: [{ password: 'one', fields: [{ value: 'two', hidden: true }] }],
      warnings: [expect.stringContaining('twice')],
    });
  });

  test('another code page is read when it is chosen', async () => {
    const bytes = Buffer.from(`${CHROME_HEADER}\nA,,,\xef\xe0\xf0\xee\xeb\xfc,`, 'latin1');
    expect(await readImport(bytes)).toMatchObject({ encoding: 'windows-1252' });
    expect(await readImport(bytes, { encoding: 'cp1251' })).toMatchObject({
      encoding: 'windows-1251',
      warnings: [],
      entries: [{ item: { values: { password: 'пароль' } } }],
    });
    await expect(readImport(bytes, { encoding: 'runes' })).rejects.toThrow('“runes” is not known');
  });

  test('a date that could be read in two ways is kept as text, and mentioned', async () => {
    expect(await read('url,username,password,httpRealm,timeCreated\na.example,ada,pw,,01/02/2024')).toMatchObject({
      items: [{ fields: [{ value: '01/02/2024' }] }],
      warnings: [expect.stringMatching(/line 2 has a date/)],
    });
  });
});

test('any password and note arrive exactly', async () => {
  const text = fc.oneof(fc.string({ unit: fc.constantFrom(...'a",;\\\r\n\t =') }), fc.string({ unit: 'grapheme' }));
  const cell = (value: string) => (/[",\r\n]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value);
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(text, text)), fc.constantFrom('\n', '\r\n', '\r'), async (rows, end) => {
      const lines = [CHROME_HEADER, ...rows.map((row) => `A,,ada,${row.map(cell).join(',')}`)];
      const { items } = await read(lines.join(end) + end);
      expect(items.map(({ password, notes }) => [password, notes])).toEqual(rows);
    }),
  );
});

describe('a bad row is skipped with its line, and the others are read', () => {
  test.each([
    ['an unclosed quote', 'B,,,"pw', 'quote'],
    ['text after a quote', 'B,,,"p"w,', 'quote'],
    ['too many cells', 'B,,,p,w,note', 'outside the named columns'],
    ['a remark', '# 4 logins', 'remark'],
    ['a second header', CHROME_HEADER, 'repeats the header'],
    ['too large an item', `B,,,,${'x'.repeat(2 ** 20)}`, '1 MB'],
  ])('%s', async (_, row, reason) => {
    expect(await table('A,,,,"1\n2"', row, 'C,,,c', 'D,,,"d",')).toMatchObject({
      items: [{ title: 'A' }, { password: 'c' }, { password: 'd' }],
      skipped: [{ where: 'line 4', reason: expect.stringContaining(reason) }],
    });
  });

  test('the rest of a note that was cut off does not become an item', async () => {
    expect(await table('A,,,,"one', 'two')).toMatchObject({
      items: [],
      skipped: [{ where: 'line 2' }, { where: 'line 3' }],
    });
  });

  test('two stray quotes that join rows are pointed out', async () => {
    expect((await table('A,,,"a', 'B,,,b"')).warnings).toEqual([expect.stringContaining('line 2')]);
  });
});

test.each([
  [
    'spaces after the separators',
    'name, url, username, password\nA, , ada, "pw"',
    'space follows each separator on line 2',
  ],
  ['spaces after the separators and no header', 'Work, Pear, ada, k7#Qx9, https://pear.example, , ', 'space follows'],
  ['broken quotes throughout', `${CHROME_HEADER}\n${'"a"b,c\n'.repeat(2000)}`, 'broken quotes'],
])('a file with %s is refused', async (_, text, message) => {
  await expect(read(text)).rejects.toMatchObject({
    code: 'unreadable_file',
    message: expect.stringContaining(message),
  });
});

test('a long file is read without losing a row, and too long a row is refused', async () => {
  const rows = Array.from({ length: 20 }, (_, index) => `A,,,p${index},"${'x'.repeat(450_000)}\n"`);
  const { entries, skipped } = await readImport(Buffer.from([CHROME_HEADER, ...rows].join('\n')));
  expect(entries.map(({ where, item }) => [where, item.values.password, item.notes.length])).toEqual(
    rows.map((_, index) => [`line ${2 + 2 * index}`, `p${index}`, 450_001]),
  );
  expect(skipped).toEqual([]);
  await expect(table('x'.repeat(8_000_001))).rejects.toMatchObject({ code: 'too_large' });
});

describe.each(TEXT_SAMPLES)('$name', ({ text, format, items, folders, isTable = true }) => {
  test('is read as its product means it', async () => {
    expect(await read(text)).toMatchObject({ format, items, ...(folders && { folders }) });
  });

  if (isTable)
    test('gives the same after a spreadsheet saved it under a title', async () => {
      const rows = Papa.parse<string[]>(text, { delimiter: ',' }).data;
      const width = Math.max(...rows.map((cells) => cells.length));
      const padded = [['My passwords'], [], ...rows].map((cells) => [
        ...cells,
        ...Array(width - cells.length).fill(''),
      ]);
      const saved = Buffer.from(`\uFEFF${Papa.unparse(padded, { delimiter: ';' })}`, 'utf16le');
      expect(await read(saved)).toMatchObject({ format, items });
    });
});

describe('LastPass’s HTML escapes', () => {
  const text = 'url,username,password,extra,name,grouping,fav\nhttps://chips.example,ada,salt&amp;vinegar,,Chips,,0';

  test('are kept, with an offer whose warning holds no secret', async () => {
    const { entries, offers } = await readImport(Buffer.from(text));
    expect(entries[0]!.item.values.password).toBe('salt&amp;vinegar');
    expect(offers).toEqual([{ warning: expect.stringContaining('“Chips” (line 2)'), value: 'salt&vinegar' }]);
    expect(offers[0]!.warning).not.toContain('vinegar');
  });

  test('are undone when the offer is accepted', async () => {
    expect((await readWith(text, { acceptOffers: true })).items).toMatchObject([{ password: 'salt&vinegar' }]);
  });
});

test('only KeePass has backslash escapes, and only our own file a guard', async () => {
  const { items } = await table(String.raw`A,,'@ada,"p\\q\",'=1`);
  expect(items).toMatchObject([{ username: "'@ada", password: 'p\\\\q\\', notes: "'=1" }]);
});

describe('a table of no known format', () => {
  const rolesOf = async (text) => (await readImport(Buffer.from(text))).table;

  test.each([
    ['Bezeichnung;Kennwort;Benutzername;Webseite;Notizen;Kundennummer', 'title password username url notes hidden'],
    ['Nom,Identifiant,Mot de passe,Dossier', 'title username password folder'],
    ['Название\tЛогин\tПароль', 'title username password'],
    ['名称,网址,密码,用户名', 'title url password username'],
    ['Site name,Account,E-mail,Password (old)', 'title username email password'],
    ['title,note,Zugang', 'title notes hidden'],
    ['site,email,password,2FA', 'url username password totp'],
    [`${CHROME_HEADER},folder`, 'title url username password notes folder'],
  ])('is guessed from the header %s', async (header, roles) => {
    expect(await rolesOf(`${header}\n`)).toMatchObject({ hasHeader: true, roles: roles.split(' ') });
  });

  test.each([
    ['Pear,https://pear.example,ada,k7#Qx9\nFig,fig.example,bob,Zz81!a', 'title url username password'],
    ['ada@pear.example;apples;https://pear.example', 'username password url'],
    ['My bank\tada\tk7#Qx9\tthe one by the station\nShop\tbob\tZz81!a\t', 'title username password notes'],
  ])('is guessed from the rows %j', async (text, roles) => {
    expect(await rolesOf(text)).toMatchObject({ hasHeader: false, roles: roles.split(' ') });
  });

  test('has a header in unknown words if the rows under it differ', async () => {
    expect(await read('Heiti,Slóð,Notandi,Lykilorð\nPear,https://pear.example,ada,k7#Qx9')).toMatchObject({
      items: [{ title: 'Pear', urls: ['https://pear.example'], username: 'ada', password: 'k7#Qx9' }],
      warnings: [expect.stringContaining('password in column 4')],
    });
  });

  test('is read by the user’s columns, whatever it looks like', async () => {
    const columns = { hasHeader: true, roles: ['folder', 'ignore', 'password', 'field'] };
    const result = await readImport(Buffer.from(`${CHROME_HEADER}\nA/B,x,ada,pw,more`), { columns });
    expect(result.table).toMatchObject({
      names: CHROME_HEADER.split(','),
      sample: [['A/B', 'x', 'ada', 'pw', 'more']],
    });
    const fields = [
      { name: 'password', value: 'pw', hidden: false },
      { name: 'note', value: 'more', hidden: true },
    ];
    expect(reportOf(result)).toMatchObject({
      warnings: [],
      items: [{ folder: 'A/B', password: 'ada', urls: [], fields }],
    });
  });
});

describe('a .env file', () => {
  test('accounts for a bad line and a name that is set twice', async () => {
    expect(await read('A=1\nhunter2\nA=2')).toMatchObject({
      items: [{ fields: [{ value: '1' }, { value: '2' }] }],
      skipped: [{ where: 'line 2' }],
      warnings: [expect.stringContaining('Line 3')],
    });
  });
});

describe('Google Authenticator’s links', () => {
  const account = { secret: 'made-up-seed-20-byte', name: 'Pear:ada', issuer: 'Pear' };

  test('give the right code', async () => {
    const { items, warnings } = await read(migrationLink([account]));
    expect(oneTimeCode(items[0]!.totp, 59_000)).toMatchObject(oneTimeCode('NVQWIZJNOVYC243FMVSC2MRQFVRHS5DF', 59_000));
    expect(warnings).toEqual([]);
  });

  test('say which code of a transfer is missing, and which is damaged', async () => {
    const [first, second, third] = [0, 1, 2].map((index) => migrationLink([account], { size: 3, index }));
    expect(await read([first, second!.slice(0, 60), third].join('\r\n'))).toMatchObject({
      items: [{}, {}],
      skipped: [{ where: 'line 2', reason: expect.stringContaining('damaged') }],
      warnings: [expect.stringContaining('missing: 2')],
    });
  });
});

const withoutIds = (fields) => fields?.map(({ id, ...field }) => field);
const live = (vaults) =>
  vaults.flatMap(({ name, entries }) =>
    entries
      .filter(({ item }) => item.trashedAt === undefined)
      .map((entry) => ({ ...entry, folder: vaults.length > 1 ? [name, ...entry.folder] : entry.folder })),
  );
const textOf = async (exporter, vaults) => Buffer.from(await exported(exporter, vaults)).toString();

describe('the CSV export', () => {
  const loginWith = (change) => ({ item: { ...emptyItem('login'), title: 'Pear', ...change } });

  test('imports as the same items', async () => {
    const held = ({ item: { earlier, passkeys, ...item }, folder, pinned }) => ({
      ...item,
      fields: withoutIds(item.fields),
      variables: withoutIds(item.variables),
      folder,
      pinned,
    });
    await fc.assert(
      fc.asyncProperty(anyVaults, async (vaults) => {
        const { format, entries, skipped } = await readImport(await exported(csvExporter, vaults));
        expect({ format, skipped }).toEqual({ format: 'strongroom-csv', skipped: [] });
        expect(entries.map(held)).toEqual(live(vaults).map(held));
      }),
    );
  });

  test('has no formula for a spreadsheet with either delimiter, and names each value that it changed', async () => {
    const risky = fc.string({
      unit: fc.constantFrom(...'\'=+-@＝＠ \t\r\n\u00a0\u200b;"a'),
      minLength: 1,
      maxLength: 6,
    });
    await fc.assert(
      fc.asyncProperty(risky, async (password) => {
        const vaults = [vaultOf('Personal', [loginWith({ values: { password } })])];
        const text = await textOf(csvExporter, vaults);
        const cell = Papa.parse<{ password: string }>(text, { header: true, delimiter: ',', newline: '\r\n' }).data[0]!
          .password;
        expect(cell).not.toMatch(/^[\t\r]|^[\s\u200b]*[=+\-@＝＠]/);
        expect(text).not.toMatch(/[;\r\n][\s\u200b"]*[=+\-@＝＠]/);
        expect(csvExporter.notes(vaults).flatMap(({ items }) => items)).toEqual(
          cell === password ? [] : ['Pear (password)'],
        );
        expect((await read(text)).items[0]!.password).toBe(password);
      }),
    );
  });

  test('leaves harmless values as they are, under the columns that browsers read', async () => {
    const vaults = [vaultOf('Personal', [loginWith({ values: { username: "'ada", password: 'a=b' }, notes: 'n' })])];
    expect(await textOf(csvExporter, vaults)).toMatch(
      /^name,url,username,password,note,.*\r\n"Pear",,"'ada","a=b","n",/,
    );
  });

  test('says what it leaves out', () => {
    const entries = [loginWith({ title: 'Old', trashedAt: 1 }), { ...loginWith({}), files: [exportedFile('a', [])] }];
    expect(csvExporter.notes([vaultOf('Personal', entries)])).toEqual([
      { text: expect.stringContaining('trash'), items: ['Old'] },
      { text: expect.stringContaining('Attachments'), items: ['Pear'] },
    ]);
  });
});

describe('the .env export', () => {
  const envWith = (title, ...pairs) => ({
    item: { ...emptyItem('env'), title, variables: pairs.map(([name, value]) => newField(name, value)) },
  });

  test('imports as the same titles and variables', async () => {
    const held = ({ item }) => [item.title, item.variables.map(({ name, value }) => [name, value])];
    await fc.assert(
      fc.asyncProperty(anyVaults, anyText, async (some, value) => {
        const vaults = [...some, vaultOf('More', [envWith('App', ['KEY', value])])];
        const { entries } = await readImport(await exported(dotenvExporter, vaults));
        const written = live(vaults).filter(({ item }) => item.type === 'env');
        expect(entries.map(held)).toEqual(written.map(held));
      }),
    );
  });

  test('gives the dotenv package each value that has no note, and nothing from a title', async () => {
    await fc.assert(
      fc.asyncProperty(anyText.filter(isPortableValue), async (value) => {
        const vaults = [vaultOf('Personal', [envWith('App\u2028C=1\nD=2', ['A', value], ['B', 'x y'])])];
        expect(parseWithDotenv(await textOf(dotenvExporter, vaults))).toEqual({ A: value, B: 'x y' });
      }),
    );
  });

  test('names other items, bad names and clashes', () => {
    const note = { item: { ...emptyItem('note'), title: 'Memo' } };
    const entries = [note, envWith('App', ['PORT', '1'], ['a b', '2']), envWith('Job', ['PORT', '3'])];
    const listed = dotenvExporter.notes([vaultOf('Personal', entries)]).map(({ items }) => items);
    expect(listed).toEqual([['Memo'], ['App (variable 2)'], ['App (PORT)', 'Job (PORT)']]);
  });
});
