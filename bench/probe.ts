import type { Page } from '@playwright/test';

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
  return page.evaluate(() => probe.pending);
}

export const inputAt = (page: Page, type: string): Promise<number> => page.evaluate((name) => probe.input[name], type);

/** The longest main-thread task since the last call that ended by `until`, or 0 if none took 50 ms. */
export const takeLongestTask = (page: Page, until = Infinity): Promise<number> =>
  page.evaluate(
    (limit) => Math.max(0, ...probe.longTasks.splice(0).map(({ end, duration }) => (end <= limit ? duration : 0))),
    until,
  );

/** The worker's last mark or request whose name matches. It waits for one. */
export function workerEntry(page: Page, pattern: RegExp): Promise<{ start: number; end: number }> {
  return page
    .workers()
    .at(-1)
    .evaluate(async (wanted) => {
      for (;;) {
        const entry = performance.getEntries().findLast(({ name }) => wanted.test(name));
        if (entry)
          return {
            start: performance.timeOrigin + entry.startTime,
            end: performance.timeOrigin + entry.startTime + entry.duration,
          };
        await new Promise((resolve) => setTimeout(resolve, 200));
      }
    }, pattern);
}

export const clearWorkerEntries = (page: Page): Promise<void> =>
  page
    .workers()
    .at(-1)
    .evaluate(() => {
      performance.clearResourceTimings();
      performance.clearMarks();
    });
