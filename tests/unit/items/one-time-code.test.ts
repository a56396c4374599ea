import { expect, test } from '@jest/globals';
import { base32 } from '@scure/base';
import { oneTimeCode } from '@/lib/items/one-time-code';

const KEY = 'NVQWIZJNOVYC243FMVSC2MRNGAWWELLZ';
const link = (query: string) => `otpauth://totp/Orchard:ada:home?secret=${KEY}&${query}`;

test.each([
  [KEY, '252155'],
  [link('issuer=A%3AB'), '252155'],
  [`key=${KEY}&size=6&step=30`, '252155'],
  [`Steam://${KEY}`, 'Q2MQN'],
  [`otpauth://steam/Steam:ada?secret=${KEY}&digits=5`, 'Q2MQN'],
  [link('encoder=steam'), 'Q2MQN'],
  ['NFXHMZLOORSWILLLMV4S2MBRGM', '860278'],
  ['NFXHMZLOORSWILLLMV4S2MBRGM======', '860278'],
  ['nfxh mzlo orsw illl mv4s 2mbr gm', '860278'],
  ['ORUW46JB', '307855'],
])('%s gives %s at second 59', (secret, code) => {
  expect(oneTimeCode(secret, 59_000)).toEqual({ code, period: 30, expiresAt: 60_000 });
});

test.each([
  [59, '94287082', '46119246', '90693936'],
  [1111111109, '07081804', '68084774', '25091201'],
  [1111111111, '14050471', '67062674', '99943326'],
  [1234567890, '89005924', '91819424', '93441116'],
  [2000000000, '69279037', '90698825', '38618901'],
  [20000000000, '65353130', '77737706', '47863826'],
])('the RFC 6238 vectors at second %d', (time, ...codes) => {
  const results = Object.entries({ SHA1: 20, 'sha-256': 32, SHA512: 64 }).map(([algorithm, length]) => {
    const key = base32.encode(new TextEncoder().encode('1234567890'.repeat(7).slice(0, length)));
    return oneTimeCode(`otpauth://totp/a?secret=${key}&algorithm=${algorithm}&digits=8`, time * 1000);
  });
  expect(results).toMatchObject(codes.map((code) => ({ code })));
});

test('a setting counts in any case and after an HTML-escaped ampersand', () => {
  expect(oneTimeCode(link('amp;Digits=10&PERIOD=60'), 119_000)).toEqual({
    code: expect.stringMatching(/^\d{4}252155$/),
    period: 60,
    expiresAt: 120_000,
  });
});

test.each([
  ['', 'missing'],
  ['otpauth://totp/a', 'missing'],
  ['ORUW46J1', 'character'],
  ['ORUW=46JB', 'character'],
  ['ORUW46ß', 'character'],
  [`otpauth://hotp/a?secret=${KEY}&counter=1`, 'HOTP'],
  [`otpauth://yaotp/a?secret=${KEY}`, 'not supported'],
  [link('encoder=other'), 'not supported'],
  [link('algorithm=MD5'), 'hash'],
  [link('digits=11'), '6 to 10'],
  [link('digits=6x'), '6 to 10'],
  [link('period=0'), 'period'],
  [link('secret=ORUW46JB'), 'twice'],
  ['https://orchard.example/', 'not an otpauth'],
])('%j gives an error and no code', (secret, message) => {
  expect(oneTimeCode(secret)).toEqual({ error: expect.stringContaining(message) });
});
