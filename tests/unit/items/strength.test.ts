import { expect, test } from '@jest/globals';
import { rateStrength } from '@/lib/items/strength';

const STRONG = 'lantern ferry mustard obelisk';

test.each([
  ['nothing', '', 'at least 10'],
  ['nine random characters', 'k#8Vq!zR2', 'at least 10'],
  ['nine emoji', '🦊🌵🎻🚲🧊🪁🍋🔭🧵', 'at least 10'],
  ['a common password', 'password1234', 'unrelated words'],
  ['the same in full-width letters', 'ｐａｓｓｗｏｒｄ１２３４', 'unrelated words'],
  ['a long repetition', 'password123'.repeat(90), 'Repeated'],
  ['too long a password', STRONG.repeat(40), 'at most 1,024'],
])('%s is refused with advice', async (_, password, advice) => {
  expect(await rateStrength(password, [])).toMatchObject({
    acceptable: false,
    advice: expect.stringContaining(advice),
  });
});

test('unrelated words are accepted, up to the longest password', async () => {
  expect(await rateStrength(STRONG, [])).toMatchObject({ score: 4, acceptable: true });
  expect(await rateStrength(STRONG.padEnd(1024, '7x!'), [])).toMatchObject({ acceptable: true });
});

test('a part of the email address counts as known', async () => {
  expect((await rateStrength('vrellish.quozabe', [])).acceptable).toBe(true);
  expect((await rateStrength('vrellish.quozabe', ['Vrellish.Quozabe@example.org'])).acceptable).toBe(false);
});
