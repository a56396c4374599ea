import { expect, test } from '@jest/globals';
import { findLeaks } from '../../support/leaks.js';

const TOKEN = 'q3Zr0v8Xk1mW5tYb7nLc2dFh9jPs4uGa6eRi_-oTxAw';
const hex = (bytes) => `\\x${Buffer.from(bytes).toString('hex')}`;

test.each([
  'from 127.0.0.1',
  '{"peer":"::1"}',
  hex('203.0.113.9'),
  'Bearer eyJhbGciOiJFZERTQSJ9.eyJzaWQiOiIxIn0.abc',
  TOKEN,
  hex(TOKEN),
  hex(Buffer.from(TOKEN, 'base64url')),
])('the scan that ends each run finds %s', (text) => {
  expect(findLeaks(`(1,${text},2)`, [TOKEN])).toHaveLength(1);
});

test('the scan passes times and hashes', () => {
  expect(findLeaks(`2026-12-20 05:42:10.123+00 ${hex(Buffer.alloc(32, 200))}`, [TOKEN])).toEqual([]);
});
