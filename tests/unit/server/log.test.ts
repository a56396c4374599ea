import { expect, test } from '@jest/globals';
import { describeError } from '@/lib/server/log';

function thrownBy(action: () => unknown): unknown {
  try {
    return action();
  } catch (error) {
    return error;
  }
}

test.each([
  ['input that a parser quotes', thrownBy(() => JSON.parse('{"a": canary}'))],
  ['input with a line break', thrownBy(() => JSON.parse('{"a":\ncanary}'))],
  ['a value that PostgreSQL quotes', new Error('invalid input syntax for type uuid: "canary"')],
  ["a query's arguments", new Error('Invalid invocation:\n{\n  email: canary\n}\n\nArgument `id` is missing.')],
  ['a row attached to the error', Object.assign(new Error('duplicate key'), { detail: 'Key (email)=(canary)' })],
  ['a URL', new Error('cannot use postgresql://ann:canary@localhost/x')],
  ['an IPv4 address', new Error('connect ECONNREFUSED 192.0.2.7:5432')],
  ['an IPv6 address', new Error('connect ECONNREFUSED 2001:db8::7:5432')],
  ['a thrown string', 'canary'],
])('a logged error leaves out %s', (_, error) => {
  expect(JSON.stringify(describeError(error))).not.toMatch(/canary|192\.0|db8/);
});

test('a logged error keeps its type, code, reason and stack', () => {
  expect(describeError(Object.assign(new RangeError('too many clients'), { code: '53300' }))).toEqual({
    type: 'RangeError',
    code: '53300',
    message: 'too many clients',
    stack: expect.arrayContaining([expect.stringContaining('log.test.ts')]),
  });
});
