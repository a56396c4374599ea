import type { Page } from '@playwright/test';
import { on } from 'node:events';

/**
 * Runs in the page before the app. All times are milliseconds since 1970, so that those of the page, its worker and
 * another browser can be compared.
 */
export function installProbe(): void {
  const now = (): number => performance.timeOrigin + performance.now();
  const probe = {
    longTasks: [] as { end: number; duration: number }[],
    /** When each kind of input last happened. */
    input: {} as Record<string, number>,
    /** Resolves when the selector first matches: once the DOM has it, and once a frame has shown it. */
    appears: (selector: string, text = '') =>
      new Promise((resolve) => {
        const watcher = new MutationObserver(() => {
          if (![...document.querySelectorAll(selector)].some((element) => element.textContent.includes(text))) return;
          watcher.disconnect();
          const committed = now();
          requestAnimationFrame(() => setTimeout(() => resolve({ committed, painted: now() })));
        });
        watcher.observe(document, { subtree: true, childList: true, attributes: true, characterData: true });
      }),
    /** Acts once the debugger has gone, and says through the title when it may come back. */
    pressSoon(label: string, selector: string, text: string) {
      document.title = 'measuring';
      setTimeout(() => {
        probe.pending = probe.appears(selector, text).finally(() => (document.title = 'measured'));
        probe.longTasks.length = 0;
        [...document.querySelectorAll('button')].findLast((button) => button.textContent.startsWith(label)).click();
      }, 1000);
    },
  };
  new PerformanceObserver((list) =>
    probe.longTasks.push(
      ...list
        .getEntries()
        .map(({ startTime, duration }) => ({ end: performance.timeOrigin + startTime + duration, duration })),
    ),
  ).observe({ type: 'longtask' });
  for (const type of ['keydown', 'click', 'change', 'submit'])
    addEventListener(type, () => (probe.input[type] = now()), true);
  Object.assign(globalThis, { probe });
}

export interface Appearance {
  committed: number;
  painted: number;
}

/** Does `act`, and gives the times at which the selector then matched. */
export async function whenShown(
  page: Page,
  selector: string,
  text: string,
  act: () => Promise<unknown>,
): Promise<Appearance> {
  await page.evaluate((args) => void (probe.pending = probe.appears(...args)), [selector, text]);
  await act();
  return lastShown(page);
}

export const lastShown = (page: Page): Promise<Appearance> => page.evaluate(() => probe.pending);

export const inputAt = (page: Page, type: string): Promise<number> => page.evaluate((name) => probe.input[name], type);

/** The longest main-thread task since the last call that ended by `until`, or 0 if none took 50 ms. */
export const takeLongestTask = (page: Page, until = Infinity): Promise<number> =>
  page.evaluate(
    (limit) => Math.max(0, ...probe.longTasks.splice(0).map(({ end, duration }) => (end <= limit ? duration : 0))),
    until,
  );

/** Playwright doesn't find a worker that started before it attached, so this asks Chromium directly. */
export async function inWorker(page: Page, expression: string) {
  const session = await page.context().browser().newBrowserCDPSession();
  const { targetInfos } = await session.send('Target.getTargets');
  const { targetId } = targetInfos.findLast(({ type, url }) => type === 'worker' && url.startsWith('http'));
  const { sessionId } = await session.send('Target.attachToTarget', { targetId, flatten: false });
  const messages = on(session, 'Target.receivedMessageFromTarget');
  const message = JSON.stringify({ id: 1, method: 'Runtime.evaluate', params: { expression, returnByValue: true } });
  await session.send('Target.sendMessageToTarget', { sessionId, message });
  for await (const [received] of messages) {
    const { id, result, error } = JSON.parse(received.message);
    if (id !== 1) continue;
    await session.detach();
    if (error) throw new Error(error.message);
    return result.result.value;
  }
}

/** The worker's marks and requests. */
export const workerEntries = (page: Page): Promise<{ name: string; start: number; end: number }[]> =>
  inWorker(
    page,
    `performance.getEntries().map(({ name, startTime, duration }) =>
      ({ name, start: performance.timeOrigin + startTime, end: performance.timeOrigin + startTime + duration }))`,
  );

export async function workerEntry(page: Page, pattern: RegExp): Promise<{ start: number; end: number }> {
  const entry = (await workerEntries(page)).findLast(({ name }) => pattern.test(name));
  if (!entry) throw new Error(`The worker has no entry like ${pattern}.`);
  return entry;
}
