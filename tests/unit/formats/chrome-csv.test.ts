import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { CHROME_CSV, CHROME_HEADER, read } from './samples';

const LOGINS = [
  { title: 'Café', urls: ['https://cafe.example/'], username: 'zoë', password: ' p,"q"\\€ ', notes: 'one\r\ntwo' },
  { title: 'Pear', urls: ['https://pear.example/'], username: 'ada', password: '0042', notes: '' },
];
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

  test('an added column is kept and mentioned', async () => {
    expect(await read(`${CHROME_HEADER},PIN\nA,,,,,0042`)).toMatchObject({
      items: [{ fields: [{ name: 'pin', value: '0042', hidden: true }] }],
      warnings: [expect.stringContaining('“pin”')],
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
  ['another manager’s columns', 'url,username,password,extra,name,grouping,fav\n', '“extra”'],
  ['Chrome’s columns among many', `${CHROME_HEADER},cardnumber,cvc,folder\n`, 'another manager'],
  ['a column twice', `${CHROME_HEADER},password\n`, 'twice'],
  [
    'spaces after the separators',
    'name, url, username, password\nA, , ada, "pw"',
    'space follows each separator on line 2',
  ],
  ['broken quotes throughout', `${CHROME_HEADER}\n${'"a"b,c\n'.repeat(2000)}`, 'broken quotes'],
])('a file with %s is refused', async (_, text, message) => {
  await expect(read(text)).rejects.toMatchObject({
    code: 'unreadable_file',
    message: expect.stringContaining(message),
  });
});
