import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { contentKey } from '@/lib/formats/fingerprint';
import { decodeText } from '@/lib/formats/input/decode';
import { IMPORT_LIMITS } from '@/lib/formats/limits';
import { readImport } from '@/lib/formats/read-import';
import { reportOf } from '@/lib/formats/report';
import { newField } from '@/lib/items/create';
import type { Item } from '@/lib/items/item';
import { isItem } from '@/lib/items/validate';
import { hasCode } from '@/lib/protocol/errors';
import { login } from '../items/samples';
import { BITWARDEN_LOGIN, bitwardenExport, CHROME_CSV, read } from './samples';
import { TEXT_SAMPLES } from './text-samples';

test.each<[string, string | Uint8Array, string]>([
  ['an empty file', ' \n', 'empty'],
  ['binary data', Uint8Array.of(0x7f, 0x45, 3, 4, 0, 0, 0xff, 0xc1), 'not text'],
  ['UTF-8 with a bad byte', Buffer.concat([Buffer.from(CHROME_CSV), Uint8Array.of(0xff)]), 'not valid UTF-8'],
  ['prose', 'Dear Ada, hello.\nThe pears, I hear, are ripe.\nYours, Bob', 'not recognised'],
  ['JSON that is cut short', '[{"a":"a.example","b":1},\n{"a":"b.example","b":2},', 'not valid JSON'],
  ['JSON with a stray comma', '{\n"items": [],\n}', 'line 3'],
  ['deeply nested JSON', '['.repeat(100_000), '64 levels'],
  ['deeply nested folders', bitwardenExport([], { folders: [{ id: 'f', name: 'a/'.repeat(65) }] }), '64 levels'],
  ['too many items', bitwardenExport(new Array(250_001).fill({ type: 2, name: '' })), '250,000 items'],
])('%s is refused with the cause', async (_, content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test('an XML declaration names the encoding', () => {
  const head = '<?xml version="1.0" encoding="ISO-8859-2"?>';
  const warnings = [];
  expect(decodeText(Buffer.from(`${head}\xb3`, 'latin1'), (warning) => warnings.push(warning))).toBe(`${head}ł`);
  expect(warnings).toEqual([]);
});

test('too large a file is refused unread', async () => {
  await expect(readImport(new Uint8Array(IMPORT_LIMITS.bytes + 1))).rejects.toMatchObject({ code: 'too_large' });
});

test('the refusal of damaged JSON does not quote it', async () => {
  await expect(read('{"password": hunter2}')).rejects.toMatchObject({
    message: expect.not.stringContaining('hunter2'),
  });
});

describe('a damaged file gives sound items or a clear refusal', () => {
  async function endsWell(bytes: Uint8Array): Promise<boolean> {
    try {
      const result = await readImport(bytes);
      return reportOf(result).items.length === result.entries.filter(({ item }) => isItem(item)).length;
    } catch (error) {
      return hasCode(error, 'unreadable_file', 'too_large');
    }
  }

  test.each([
    ['CSV and plain text', [CHROME_CSV, ...TEXT_SAMPLES.map(({ text }) => text)], 10],
    ['Bitwarden JSON', [bitwardenExport([BITWARDEN_LOGIN])], 1],
  ])('%s with bytes cut out and put in', async (_, texts, effort) => {
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('",\r\n{}[]\\')));
    const damage = fc.tuple(fc.nat(10_000), fc.nat(20), fc.array(byte, { maxLength: 4 }));
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...texts),
        fc.array(damage, { minLength: 1, maxLength: 4 }),
        async (text, damages) => {
          const bytes = [...Buffer.from(text)];
          for (const [start, count, inserted] of damages) bytes.splice(start % text.length, count, ...inserted);
          expect(await endsWell(Uint8Array.from(bytes))).toBe(true);
        },
      ),
      { numRuns: (fc.readConfigureGlobal().numRuns ?? 100) * effort },
    );
  });

  test('Bitwarden JSON with anything in place of one member', async () => {
    const text = bitwardenExport([BITWARDEN_LOGIN]);
    const keys = [...text.matchAll(/"(\w+)":/g)].map((match) => match[1]);
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...keys), fc.jsonValue(), async (target, junk) => {
        const changed: unknown = JSON.parse(text, (key, value) => (key === target ? junk : value));
        expect(await endsWell(Buffer.from(JSON.stringify(changed)))).toBe(true);
      }),
    );
  });
});

test('the report lists variables among the fields', () => {
  const item = login({ type: 'env', variables: [newField('PORT', '80')] });
  const entries = [{ item, folder: [], pinned: false }];
  const report = reportOf({ format: 'test', entries, folders: [], warnings: [], skipped: [], offers: [] });
  expect(report.items[0]!.fields).toEqual([{ name: 'PORT', value: '80', hidden: false }]);
});

describe('contentKey', () => {
  const keyOf = (change: Partial<Item>) => contentKey(login({ fields: [newField('Door', '1')], ...change }));

  test('ignores ids, dates, the folder and key order', () => {
    const values = { password: 'first-secret', username: 'ada' };
    expect(keyOf({ values, createdAt: 5, updatedAt: 6, folderId: 'f', edits: ['e'] })).toBe(keyOf({}));
  });

  test.each<Partial<Item>>([
    { title: 'Other' },
    { notes: ' ' },
    { urls: [] },
    { values: { username: 'ada', password: 'first-secret ' } },
    { fields: [newField('Door', '2')] },
  ])('tells different content apart (%#)', (change) => {
    expect(keyOf(change)).not.toBe(keyOf({}));
  });
});
