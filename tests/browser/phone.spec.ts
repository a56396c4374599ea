import { expectAccessible } from './axe';
import { expect, test } from './fixtures';
import { SECRETS, signUpWithSample } from './sample-vault';
import { button, detail, dialog, field, finishDialog, list, navigation, pageContents, row, rows } from './steps';

test.use({ viewport: { width: 375, height: 720 }, hasTouch: true, isMobile: true });

test('a phone shows one pane at a time, and Back steps out without losing a draft', async ({ page }) => {
  await signUpWithSample(page);
  const address = page.url();
  await expect(navigation(page)).toBeHidden();
  await expectAccessible(page, 'phone list');

  await row(page, 'Bank').tap();
  await expect(list(page)).toBeHidden();
  await button(page, 'Reveal Password').tap();
  await expect(detail(page)).toContainText(SECRETS.bank);
  await expectAccessible(page, 'phone item');

  await button(page, 'Edit').tap();
  await field(page, 'Title').fill('Bank, changed');
  await expectAccessible(page, 'phone editor');
  await page.goBack();
  await expect(dialog(page, 'Discard your changes?')).toBeVisible();
  await finishDialog(page, 'Discard');
  await expect.poll(() => page.evaluate(() => history.state.depth)).toBe(1);
  await page.goBack();
  await expect(list(page)).toBeVisible();
  expect(await pageContents(page)).not.toContain(SECRETS.bank);

  await button(page, 'Menu').tap();
  await expectAccessible(page, 'phone navigation');
  await navigation(page).getByText('Money').tap();
  await expect(rows(page)).toHaveCount(2);

  await button(page, 'Select several').tap();
  await row(page, 'Bank').tap();
  await row(page, 'Visa').tap();
  await expectAccessible(page, 'phone selection');
  await button(page, 'Delete').tap();
  await expect(page.getByText('Nothing here yet')).toBeVisible();
  expect(page.url()).toBe(address);
});
