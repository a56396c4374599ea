import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { formatDotenv, parseDotenv } from '@/lib/items/dotenv';

test.each([
  ['A=', ''],
  ['\uFEFF  export  A =  two words  \r\n', 'two words'],
  ['A=pa#ss== # why', 'pa#ss=='],
  ['A= # why', ''],
  ['A=c:\\new', 'c:\\new'],
  ['A=\' \\n # "$B" \' # why', ' \\n # "$B" '],
  ['A="1\\n2 \\"q\\" \\\\n \\d $B"', '1\n2 "q" \\n \\d $B'],
  ['A=`it\'s "so"`', 'it\'s "so"'],
  ['# top\r\nA="1\r\n\r\n# 2\r\nB=3"\r\n', '1\n\n# 2\nB=3'],
])('%j holds %j', (text, value) => {
  expect(parseDotenv(text)).toEqual({ variables: [{ name: 'A', value }], skipped: [] });
});

test('a bad line is reported without its content and swallows no other', () => {
  const { variables, skipped } = parseDotenv('hunter2\nA="hunter2\nB="b"\nC=\'hunter2\'s\'\nD$=hunter2\nB=again');
  expect(variables.map(({ value }) => value)).toEqual(['b', 'again']);
  expect(skipped.map(({ line }) => line)).toEqual([1, 2, 4, 5]);
  expect(JSON.stringify(skipped)).not.toContain('hunter2');
});

test('whatever is written is read back exactly', () => {
  const value = fc.oneof(
    fc.string({ unit: fc.constantFrom(...'an\\"\'`$# =\n\r\t\u2028') }),
    fc.string({ unit: 'binary' }),
  );
  const name = fc.oneof(fc.stringMatching(/^[\w.-]+$/), fc.constantFrom('export', '__proto__'));
  fc.assert(
    fc.property(fc.array(fc.record({ name, value })), (variables) => {
      expect(parseDotenv(formatDotenv(variables))).toEqual({ variables, skipped: [] });
    }),
  );
});

test('a name that would not be read back is refused', () => {
  expect(() => formatDotenv([{ name: 'A\nB', value: '' }])).toThrow('variable 1');
});
