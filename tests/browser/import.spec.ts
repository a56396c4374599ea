import { expect, test } from './fixtures';
import { SAMPLE_EXPORT, upload } from './sample-vault';
import {
  button,
  detail,
  dialog,
  finishDialog,
  importFile,
  list,
  pageContents,
  row,
  rows,
  runCommand,
  searchBox,
  signUp,
} from './steps';

const CHROME_HEADER = 'name,url,username,password,note\n';

test('an import explains a bad file, previews a dropped one, and adds nothing twice', async ({ page }) => {
  await signUp(page);
  await button(page, 'Import').click();
  await page.getByLabel('Choose a file').setInputFiles(upload('letter.txt', 'Dear Ada'));
  await expect(dialog(page).getByRole('alert')).toBeVisible();

  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], 'passwords.csv'));
    return transfer;
  }, `${CHROME_HEADER}Shop,https://shop.example,ada,secret-in-the-file,\n`);
  await page.getByText('Choose a file').dispatchEvent('drop', { dataTransfer });
  await expect(dialog(page)).toContainText('Chrome CSV');
  await expect(dialog(page).getByRole('cell', { name: 'Shop' })).toBeVisible();
  expect(await pageContents(page)).not.toContain('secret-in-the-file');
  await finishDialog(page, 'Close');
  await expect(page.getByText('Your vault is empty')).toBeVisible();

  await importFile(page, SAMPLE_EXPORT);
  await runCommand(page, 'Import');
  await page.getByLabel('Choose a file').setInputFiles(SAMPLE_EXPORT);
  await expect(dialog(page)).toContainText('7 items that this vault has already');
  await expect(button(page, 'Import 0 items')).toBeDisabled();
});

test('a long list keeps only the visible rows in the page', async ({ page }) => {
  const title = (index: number): string => `Site ${String(index).padStart(4, '0')}`;
  const lines = Array.from({ length: 3000 }, (_, index) => `${title(index)},https://s${index}.example,ada,pw,\n`);
  await signUp(page);
  await importFile(page, upload('many.csv', CHROME_HEADER + lines.join('')));
  await expect(list(page)).toHaveAttribute('aria-rowcount', '3000');

  await list(page).evaluate((element) => element.scrollTo(0, element.scrollHeight / 2));
  await expect(row(page, title(1503))).toBeInViewport();
  expect(await rows(page).count()).toBeLessThan(60);

  await list(page).press('End');
  await expect(row(page, title(2999))).toBeInViewport();
  await expect(detail(page)).toContainText(title(2999));
  await list(page).press('Shift+Home');
  await expect(page.getByText('3,000 selected')).toBeVisible();

  await list(page).press('End');
  await searchBox(page).pressSequentially('site 12');
  await expect(rows(page).first()).toHaveAttribute('aria-rowindex', '1');
  await expect(rows(page).first()).toContainText('12');
});
