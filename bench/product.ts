// Each function drives the real interface and gives milliseconds, unless it says otherwise.
import { expect, type Page } from '@playwright/test';
import { gzipSync } from 'node:zlib';
import {
  button,
  detail,
  dialog,
  field,
  list,
  rows,
  runCommand,
  searchBox,
  submitSignIn,
  type Account,
} from '../tests/browser/steps';
import { SEARCHES } from './logins';
import { clearWorkerEntries, inputAt, takeLongestTask, whenShown, workerEntry } from './probe';

const listOf = (count: number): string => `[role=grid][aria-rowcount="${count}"] [role=row]`;
const atRest = (page: Page): Promise<void> =>
  expect(page.getByText('Saved', { exact: true }))
    .toBeAttached({ timeout: 120_000 })
    .then(() => page.waitForTimeout(500));

/** From choosing the file to the preview, and from confirming to the last batch stored. */
export async function importLogins(page: Page, file: string): Promise<number> {
  await runCommand(page, 'Import');
  const previewed = await whenShown(page, '[role=dialog] button', 'Import ', () =>
    page.getByLabel('Choose a file').setInputFiles(file),
  );
  const reading = previewed.committed - (await inputAt(page, 'change'));
  const done = await whenShown(page, '[role=dialog] button', 'Done', () =>
    button(page, /^Import [\d,]+ items$/).click(),
  );
  const storing = done.committed - (await inputAt(page, 'click'));
  await button(page, 'Done').click();
  await atRest(page);
  return reading + storing;
}

/** When the list is both painted and ready to be searched. */
async function listReady(page: Page, count: number, act: () => Promise<unknown>): Promise<number> {
  const { painted } = await whenShown(page, listOf(count), '', act);
  await atRest(page);
  return Math.max(painted, (await workerEntry(page, /:searchable$/)).start);
}

/** From the server's answer to the sign-in. Also the gzipped bytes of all that was loaded until then. */
export async function firstSync(
  page: Page,
  url: string,
  account: Account,
  count: number,
): Promise<{ time: number; code: number }> {
  const loaded = new Set<string>();
  page.context().on('request', (request) => request.serviceWorker() ?? loaded.add(request.url()));
  await page.goto(url);
  await page.waitForTimeout(1000);
  const ready = await listReady(page, count, () => submitSignIn(page, account.email, account.password));
  const time = ready - (await workerEntry(page, /auth\/login$/)).end;
  let code = 0;
  for (const address of loaded)
    if (address.startsWith(url) && !address.includes('/api/'))
      code += gzipSync(await (await fetch(address)).arrayBuffer()).length;
  return { time, code };
}

/** In a newly loaded page, so that nothing is warm. */
export async function unlock(
  page: Page,
  account: Account,
  count: number,
): Promise<{ time: number; derivation: number; longest: number }> {
  await runCommand(page, 'Lock');
  await field(page, 'Master password').waitFor();
  await page.reload();
  await field(page, 'Master password').fill(account.password);
  await page.waitForTimeout(1000);
  await takeLongestTask(page);
  const ready = await listReady(page, count, () => page.keyboard.press('Enter'));
  const derived = (await workerEntry(page, /:key-derived$/)).start;
  const longest = await takeLongestTask(page, derived);
  return { time: ready - derived, derivation: derived - (await inputAt(page, 'submit')), longest };
}

/** For each keystroke, the time until its results are in the DOM. Then it scrolls through the whole list. */
export async function search(page: Page): Promise<{ keys: number[]; longest: number }> {
  const keys = [];
  await takeLongestTask(page);
  for (const text of SEARCHES) {
    for (let length = 1; length <= text.length; length++) {
      const shown = `[data-region=list][data-searched="${length}"]`;
      const { committed } = await whenShown(page, shown, '', () => page.keyboard.press(text[length - 1]));
      keys.push(committed - (await inputAt(page, 'keydown')));
      await page.waitForTimeout(60);
    }
    await searchBox(page).fill('');
    await page.waitForTimeout(200);
  }
  await list(page).hover();
  for (const distance of [...Array(40).fill(300), ...Array(20).fill(300_000)]) {
    await page.mouse.wheel(0, distance);
    await page.waitForTimeout(16);
  }
  return { keys, longest: await takeLongestTask(page) };
}

/** From the click on Save to the server's answer, and to the change showing in the `other` browser if there is one. */
export async function saveEdit(
  page: Page,
  username: string,
  other?: Page,
): Promise<{ answer: number; shown?: number }> {
  await list(page).evaluate((element) => element.scrollTo({ top: 0 }));
  await rows(page).first().click();
  await button(detail(page), 'Edit').click();
  await field(dialog(page), 'Username').fill(username);
  await page.waitForTimeout(1000);
  await clearWorkerEntries(page);
  const save = () => button(dialog(page), 'Save').click();
  const arrived = await (other ? whenShown(other, '[role=row]', username, save) : save());
  await page.waitForTimeout(500);
  await atRest(page);
  const clicked = await inputAt(page, 'click');
  const { end } = await workerEntry(page, /\/api\/vaults\/[^/]+\/sync$/);
  return { answer: end - clicked, shown: arrived && arrived.painted - clicked };
}
