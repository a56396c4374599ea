import { expectAccessible } from './axe';
import { expect, FAILED_REQUEST, test } from './fixtures';
import { signUpWithSample } from './sample-vault';
import {
  banner,
  button,
  copyValue,
  detail,
  dialog,
  editItem,
  finishDialog,
  goTo,
  navigation,
  openItem,
  runCommand,
  saved,
  signIn,
} from './steps';

test('an offline edit waits, guards the sign-out, and meets another device’s as a conflict', async ({
  page,
  newDevice,
  faults,
}) => {
  faults.expect(FAILED_REQUEST);
  const other = await newDevice();
  await signIn(other, await signUpWithSample(page));

  await page.context().setOffline(true);
  await openItem(page, 'Zoo');
  await editItem(page, { Password: 'set-while-offline' });
  await expect(navigation(page)).toContainText('Offline, 1 change waiting');
  await runCommand(page, 'Sign out');
  await expect(dialog(page, 'Sign out and lose changes?')).toBeVisible();
  await expectAccessible(page, 'unsent edits');
  await finishDialog(page, 'Stay signed in');

  await openItem(other, 'Zoo');
  await editItem(other, { Password: 'set-elsewhere' });
  await saved(other);
  await page.context().setOffline(false);
  await runCommand(page, 'Sync now');

  await expect(navigation(other)).toContainText('Conflicts');
  await expect(banner(other, '1 item changed on two devices')).toBeVisible();
  await button(page, 'Review').click();
  await expect(banner(page, 'changed on two devices at once')).toBeHidden();
  await openItem(page, 'Zoo');
  await button(page, 'Reveal current Password').click();
  await button(page, 'Reveal other Password').click();
  await expect(detail(page)).toContainText(/set-while-offline.*set-elsewhere/);
  await expectAccessible(page, 'conflict');
  await button(page, 'Keep other').click();
  await expect(page.getByText('No conflicts')).toBeVisible();
  await goTo(page, 'All items');
  await openItem(page, 'Zoo');
  expect(await copyValue(page, 'Password')).toBe('set-elsewhere');
});
