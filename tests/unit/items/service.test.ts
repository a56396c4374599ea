import { expect, test } from '@jest/globals';
import { safeLink } from '@/lib/items/links';
import { serviceOf } from '@/lib/items/service';
import { login } from './samples';

test.each([
  ['https://login.shop.example.co.uk/a?b', 'example.co.uk'],
  [' WWW.Example.COM. ', 'example.com'],
  ['https://one.github.io', 'one.github.io'],
  ['http://attic:8100/', 'attic'],
  ['attic:8100', 'attic'],
  ['http://192.0.2.7:7001', '192.0.2.7'],
  ['http://[2001:db8::1]/', '[2001:db8::1]'],
  ['https://bücher.example', 'xn--bcher-kva.example'],
  ['https://bank.example@other.example/', 'other.example'],
  ['android://aGFzaA==@com.example.app/', null],
  ['ask at the desk', null],
])('the service of %s is %s', (url, service) => {
  expect(serviceOf(login({ urls: [{ url }] }))).toBe(service);
});

test('the first usable address counts', () => {
  const urls = ['androidapp://com.example.app', 'a.example', 'b.example'].map((url) => ({ url }));
  expect(serviceOf(login({ urls }))).toBe('a.example');
});

test.each([
  ['http://attic:8100/a', 'http://attic:8100/a'],
  ['example.com/a b', 'https://example.com/a%20b'],
  ['attic:8100', 'https://attic:8100/'],
  ['javascript:alert(1)', null],
  [' JaVa\tScript:alert(1)', null],
  ['data:text/html,x', null],
  ['ada@example.com', null],
  ['/settings', null],
  ['', null],
])('the link for %j is %s', (url, link) => {
  expect(safeLink(url)).toBe(link);
});
