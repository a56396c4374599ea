import { expect, type Locator, type Page } from '@playwright/test';
import { randomUUID } from 'node:crypto';

export interface Account {
  email: string;
  password: string;
  recoveryKey: string;
}

type Upload = Parameters<Locator['setInputFiles']>[0];

export const MASTER_PASSWORD = 'orbit walnut fjord lantern 47';

export const freshEmail = (): string => `${randomUUID().slice(0, 13)}@example.com`;

export const button = (within: Page | Locator, name: string | RegExp): Locator =>
  within.getByRole('button', { name, exact: true });
export const field = (within: Page | Locator, label: string): Locator => within.getByLabel(label, { exact: true });
export const dialog = (page: Page, name?: string | RegExp): Locator => page.getByRole('dialog', { name });

export const searchBox = (page: Page): Locator => page.getByRole('searchbox', { name: 'Search' });
export const navigation = (page: Page): Locator => page.getByRole('navigation');
export const list = (page: Page): Locator => page.getByRole('grid', { name: 'Items' });
export const rows = (page: Page): Locator => list(page).getByRole('row');
export const row = (page: Page, title: string): Locator =>
  rows(page).filter({ has: page.getByText(title, { exact: true }) });
export const detail = (page: Page): Locator => page.getByRole('region', { name: 'Item', exact: true });
/** One labelled value of the open item. */
export const value = (page: Page, label: string): Locator =>
  detail(page).getByRole('group', { name: label, exact: true });
export const toasts = (page: Page): Locator => page.getByRole('region', { name: 'Notifications' });
export const banner = (page: Page, text: string | RegExp): Locator =>
  page.locator('main :is([role=alert], [role=status])').filter({ hasText: text });

export function clipboard(page: Page): Promise<string> {
  return page.evaluate(() => navigator.clipboard.readText());
}

export async function fillNewPassword(within: Page | Locator, label: string, password: string): Promise<void> {
  await field(within, label).fill(password);
  await field(within, 'Confirm password').fill(password);
}

export async function readRecoveryKey(page: Page): Promise<string> {
  return page.getByRole('definition').last().innerText();
}

/** Ends in the empty vault. `url` defaults to the shared server's. */
export async function signUp(
  page: Page,
  { email = freshEmail(), password = MASTER_PASSWORD, username = '', hint = '', url = '/' } = {},
): Promise<Account> {
  await page.goto(url);
  await button(page, 'Create an account').click();
  await field(page, 'Email').fill(email);
  await fillNewPassword(page, 'Master password', password);
  await field(page, 'Username (optional)').fill(username);
  await field(page, 'Password hint (optional)').fill(hint);
  await button(page, 'Create account').click();
  await field(page, 'I have saved my recovery kit').check();
  const recoveryKey = await readRecoveryKey(page);
  await button(page, 'Open my vault').click();
  await expect(page.getByText('Your vault is empty')).toBeVisible();
  return { email, password, recoveryKey };
}

export async function submitSignIn(page: Page, login: string, password: string): Promise<void> {
  await field(page, 'Email or username').fill(login);
  await field(page, 'Master password').fill(password);
  await button(page, 'Sign in').click();
}

export async function signIn(page: Page, account: Pick<Account, 'email' | 'password'>, url = '/'): Promise<void> {
  await page.goto(url);
  await submitSignIn(page, account.email, account.password);
  await expect(searchBox(page)).toBeFocused();
}

export async function unlock(page: Page, password = MASTER_PASSWORD): Promise<void> {
  await field(page, 'Master password').fill(password);
  await button(page, 'Unlock').click();
  await expect(searchBox(page)).toBeFocused();
}

export async function chooseFromMenu(page: Page, menu: string | RegExp, entry: string): Promise<void> {
  await button(page, menu).click();
  await page.getByRole('menuitem', { name: entry, exact: true }).click();
}

/** Runs a command of the palette, which works at every width. */
export async function runCommand(page: Page, name: string): Promise<void> {
  await page.keyboard.press('ControlOrMeta+k');
  await dialog(page, 'Command palette').getByRole('combobox').fill(name);
  await expect(page.getByRole('option', { selected: true })).toContainText(name);
  await page.keyboard.press('Enter');
  await expect(dialog(page, 'Command palette')).toBeHidden();
}

export async function openSettings(page: Page, tab: string): Promise<void> {
  await runCommand(page, 'Settings');
  await page.getByRole('tab', { name: tab }).click();
}

/** Presses a dialog's button, and waits for that dialog to close. */
export async function finishDialog(page: Page, name: string): Promise<void> {
  const open = dialog(page).filter({ has: button(page, name) });
  await button(open, name).click();
  await expect(open).toBeHidden();
}

export async function goTo(page: Page, place: string): Promise<void> {
  await navigation(page).getByText(place, { exact: true }).click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(place);
}

/** Waits until every change has reached the server. */
export async function saved(page: Page): Promise<void> {
  await expect(page.getByText('Saved', { exact: true })).toBeAttached();
}

/** `file` is a path, or a name with its contents. */
export async function importFile(page: Page, file: Upload): Promise<void> {
  await runCommand(page, 'Import');
  await page.getByLabel('Choose a file').setInputFiles(file);
  await button(page, /^Import [\d,]+ items?$/).click();
  await finishDialog(page, 'Done');
  await saved(page);
}

export async function openItem(page: Page, title: string): Promise<void> {
  await row(page, title).click();
  await expect(detail(page).getByRole('heading', { name: title, exact: true })).toBeVisible();
}

/** Changes the open item's values, given by label. */
export async function editItem(page: Page, values: Record<string, string>): Promise<void> {
  await button(detail(page), 'Edit').click();
  for (const [label, text] of Object.entries(values)) await field(dialog(page), label).fill(text);
  await finishDialog(page, 'Save');
}

export async function addLogin(page: Page, title: string): Promise<void> {
  await runCommand(page, 'New login');
  await field(dialog(page), 'Title').fill(title);
  await finishDialog(page, 'Save');
}

/** Another tab of the same browser, which unlocks by itself. */
export async function newTab(page: Page): Promise<Page> {
  const tab = await page.context().newPage();
  await tab.goto(page.url());
  await expect(searchBox(tab)).toBeFocused();
  return tab;
}

/** Waits until the service worker has cached the app and taken over the page. */
export async function appCached(page: Page): Promise<void> {
  await expect.poll(() => page.evaluate(() => navigator.serviceWorker.controller?.state)).toBe('activated');
}

/** Copies one of the open item's values with a click, and returns what the clipboard then holds. */
export async function copyValue(page: Page, label: string): Promise<string> {
  await page.evaluate(() => navigator.clipboard.writeText(''));
  await value(page, label).getByText(label, { exact: true }).click();
  await expect.poll(() => clipboard(page)).not.toBe('');
  return clipboard(page);
}

/** The markup, and what the controls hold, which the markup doesn't show. */
export function pageContents(page: Page): Promise<string> {
  return page.evaluate(() => {
    const boxes = [...document.querySelectorAll<HTMLInputElement>('input, textarea')];
    return [document.documentElement.outerHTML, document.body.textContent, ...boxes.map((box) => box.value)].join('\n');
  });
}

/** Starts attaching files to the open item. */
export function attach(page: Page, files: Upload): Promise<void> {
  return detail(page).getByLabel('Attach files').setInputFiles(files);
}
