import type { Page } from '@playwright/test';
import { button, navigation, searchBox } from '../tests/browser/steps';
import { inputAt, whenShown } from './probe';
import { saveEdit, search } from './product';
import type { Figures } from './report';

const DASHBOARD = '[aria-label=Health] h2';
const FINISHED = '[aria-label=Health]:not(:has([role=progressbar])) h2';

const goTo = (page: Page, place: string): Promise<void> => navigation(page).getByText(place, { exact: true }).click();

/** From the click that `act` makes to the selector's being painted. */
async function timeTo(page: Page, selector: string, act: () => Promise<unknown>): Promise<number> {
  return (await whenShown(page, selector, '', act)).painted - (await inputAt(page, 'click'));
}

/** In a vault that was just unlocked, with the dashboard open throughout. */
export async function measureHealth(page: Page, run: number): Promise<Figures> {
  await page.evaluate((selector) => void (probe.finished = probe.appears(selector)), FINISHED);
  const healthFirst = await timeTo(page, DASHBOARD, () => goTo(page, 'Health'));
  const healthDone = (await page.evaluate(() => probe.finished)).painted - (await inputAt(page, 'click'));
  const healthList = await timeTo(page, '[role=rowheader]', () => button(page, /^Reused /).click());
  await goTo(page, 'All items');
  await saveEdit(page, `afterwards-${run}`);
  return { healthFirst, healthDone, healthList, healthAgain: await timeTo(page, FINISHED, () => goTo(page, 'Health')) };
}

/** In a vault that was just unlocked: sets the examination going, then searches and saves. A small vault is done sooner. */
export async function measureMeanwhile(page: Page, run: number): Promise<Figures> {
  await timeTo(page, DASHBOARD, () => goTo(page, 'Health'));
  await goTo(page, 'All items');
  await searchBox(page).focus();
  const keys = (await search(page, { scroll: false })).keys.sort((a, b) => a - b);
  const { answer } = await saveEdit(page, `meanwhile-${run}`);
  return { healthKeystroke: keys[keys.length >> 1], healthSlowestKeystroke: keys.at(-1), healthSave: answer };
}
