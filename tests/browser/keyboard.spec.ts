import type { Page } from '@playwright/test';
import { expect, test } from './fixtures';
import { SECRETS, signUpWithSample } from './sample-vault';
import { button, clipboard, detail, dialog, field, freshEmail, list, MASTER_PASSWORD, rows, searchBox } from './steps';

async function press(page: Page, ...keys: string[]): Promise<void> {
  for (const key of keys) await page.keyboard.press(key);
}

/** Fails if Tab never gets there. */
async function tabTo(page: Page, name: string): Promise<void> {
  const target = button(page, name).or(field(page, name));
  await expect(target).toBeAttached();
  for (let stops = 0; stops < 30; stops++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await press(page, 'Tab');
  }
  await expect(target).toBeFocused();
}

test('the keyboard alone signs up, adds a login, reveals it, locks and unlocks', async ({ page }) => {
  await page.goto('/');
  await tabTo(page, 'Create an account');
  await press(page, 'Enter');
  await page.keyboard.type(freshEmail());
  await press(page, 'Tab');
  await page.keyboard.type(MASTER_PASSWORD);
  await tabTo(page, 'Confirm password');
  await page.keyboard.type(`${MASTER_PASSWORD}\n`);
  await tabTo(page, 'I have saved my recovery kit');
  await press(page, 'Space', 'Tab', 'Enter');
  await expect(searchBox(page)).toBeFocused();

  await press(page, 'Escape', 'n');
  await expect(field(page, 'Title')).toBeFocused();
  await page.keyboard.type('Library');
  await tabTo(page, 'Password');
  await page.keyboard.type('shelf-mark-7\n');
  await expect(list(page)).toBeFocused();
  await press(page, 'Enter');
  await expect(detail(page)).toBeFocused();
  await tabTo(page, 'Reveal Password');
  await press(page, 'Enter');
  await expect(detail(page)).toContainText('shelf-mark-7');

  await press(page, 'Shift+L');
  await expect(field(page, 'Master password')).toBeFocused();
  await page.keyboard.type(`${MASTER_PASSWORD}\n`);
  await expect(searchBox(page)).toBeFocused();
});

test('keys typed ahead of the screen copy from the item that was searched for', async ({ page }) => {
  await signUpWithSample(page);
  await page.keyboard.type('smail\np');
  await expect.poll(() => clipboard(page)).toBe(SECRETS.mail);
  await press(page, 'ArrowDown', 'u');
  await expect.poll(() => clipboard(page)).toBe('byron@mail.example');
  await page.keyboard.type('sbank\nc');
  await expect.poll(() => clipboard(page)).toMatch(/^\d{6}$/);
});

test('keys select, delete, undo and get around, and dialogs give the focus back', async ({ page }) => {
  await signUpWithSample(page);
  await press(page, 's', '?');
  await expect(dialog(page, 'Keyboard shortcuts')).toContainText('Copy password');
  await press(page, 'Escape');
  await expect(searchBox(page)).toBeFocused();

  await press(page, 'ArrowDown', 'Shift+ArrowDown', 'ArrowDown', 'ArrowDown', 'Space', 'Delete');
  await expect(rows(page)).toHaveText([/Door codes/, /Mail at work/, /Visa/, /Zoo/]);
  await press(page, 'z');
  await expect(rows(page)).toHaveCount(7);
  await press(page, 'ControlOrMeta+a');
  await expect(page.getByText('7 selected')).toBeVisible();
  await press(page, 'Escape', 'ControlOrMeta+k');
  await expect(dialog(page).getByRole('combobox')).toBeFocused();
  await page.keyboard.type('zoo');
  await expect(page.getByRole('option', { selected: true })).toContainText('Zoo');
  await press(page, 'Enter');
  await expect(detail(page)).toContainText('keeper');

  await press(page, 'f', 'ArrowLeft', 'ArrowDown', 'Enter', 'ArrowRight');
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Pinned');
  await expect(rows(page)).toHaveText([/Zoo/]);
  await expect(list(page)).toBeFocused();
});
