import { createCipheriv } from 'node:crypto';
import { describe, expect, test } from '@jest/globals';
import { dictionary } from '@zxcvbn-ts/language-common';
import { DEFAULT_PASSWORD_OPTIONS, generatePassword, passwordBits } from '@/lib/items/generator';
import { DEFAULT_PASSPHRASE_OPTIONS, generatePassphrase, passphraseBits, WORD_LIST_SIZE } from '@/lib/items/passphrase';
import { uniformDraws, type ByteSource } from '@/lib/items/random';

function seededBytes(): ByteSource {
  const stream = createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16));
  return (bytes) => bytes.set(stream.update(Buffer.alloc(bytes.length)));
}

test.each([10, 76, 7776])('a full cycle of the source gives every number below %d equally often', (bound) => {
  let next = 0;
  const draw = uniformDraws((bytes) => {
    for (let index = 0; index < bytes.length; index += 2) new DataView(bytes.buffer).setUint16(index, next++);
  });
  const each = 2 * Math.floor(2 ** 16 / bound);
  const counts = new Array<number>(bound).fill(0);
  for (let count = 0; count < each * bound; count++) counts[draw(bound)]!++;
  expect(new Set(counts)).toEqual(new Set([each]));
});

describe('passwords', () => {
  const short = { ...DEFAULT_PASSWORD_OPTIONS, length: 4, upper: false, symbols: false };
  const shortCount = 36 ** 4 - 26 ** 4 - 10 ** 4;

  test('each arrangement of classes is as frequent as its share of all valid strings', () => {
    const source = seededBytes();
    const samples = 20_000;
    const counts = new Map<string, number>();
    for (let count = 0; count < samples; count++) {
      const shape = generatePassword(short, source).replace(/[a-z]/g, 'a').replace(/\d/g, '0');
      counts.set(shape, (counts.get(shape) ?? 0) + 1);
    }
    let chiSquare = 0;
    for (const [shape, seen] of counts) {
      const expected = (samples * [...shape].reduce((ways, kind) => ways * (kind === 'a' ? 26 : 10), 1)) / shortCount;
      chiSquare += (seen - expected) ** 2 / expected;
    }
    expect(counts.size).toBe(14);
    // The 99.9th percentile for 13 degrees of freedom.
    expect(chiSquare).toBeLessThan(34.5);
  });

  test('the bits count exactly the valid strings', () => {
    expect(passwordBits(short)).toBeCloseTo(Math.log2(shortCount), 9);
  });

  test('the shortest holds every class', () => {
    const password = generatePassword({ ...DEFAULT_PASSWORD_OPTIONS, length: 4 });
    expect([...password].filter((character) => /[^a-z\d]/i.test(character))).toHaveLength(1);
    for (const members of [/[a-z]/, /[A-Z]/, /\d/]) expect(password).toMatch(members);
  });

  test('look-alikes can be left out', () => {
    expect(generatePassword({ ...DEFAULT_PASSWORD_OPTIONS, length: 256, avoidAmbiguous: true })).toMatch(
      /^[^Il1Oo0]{256}$/,
    );
  });

  test.each([{ length: 3 }, { length: 257 }, { length: NaN }, { lower: false, digits: false }])(
    '%j is refused',
    (change) => {
      expect(() => generatePassword({ ...short, ...change })).toThrow(/4 to 256|at least one/);
      expect(passwordBits({ ...short, ...change })).toBe(0);
    },
  );
});

describe('passphrases', () => {
  test('the words are distinct and none begins another, so the bits hold without a separator', () => {
    const words = dictionary['diceware-common'].toSorted();
    expect(words).toHaveLength(WORD_LIST_SIZE);
    expect(words.filter((word, index) => !/^[a-z]+$/.test(word) || words[index + 1]?.startsWith(word))).toEqual([]);
    expect(passphraseBits(DEFAULT_PASSPHRASE_OPTIONS)).toBeCloseTo(77.55, 1);
  });

  test('the options shape it', async () => {
    expect(await generatePassphrase(DEFAULT_PASSPHRASE_OPTIONS)).toMatch(/^[a-z]+(-[a-z]+){5}$/);
    const phrase = await generatePassphrase({ words: 3, separator: ' ', capitalise: true, number: true });
    expect(phrase).toMatch(/^\D+\d\D*$/);
    expect(phrase.replace(/\d/, '')).toMatch(/^[A-Z][a-z]+( [A-Z][a-z]+){2}$/);
  });

  test.each([2, 21, 3.5])('%d words are refused', async (words) => {
    await expect(generatePassphrase({ ...DEFAULT_PASSPHRASE_OPTIONS, words })).rejects.toThrow('3 to 20');
  });
});
