import { test as base, expect, type BrowserContext, type Page } from '@playwright/test';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startProxy } from '../support/proxy';

interface Fixtures {
  /** Fails the test on any console error, uncaught exception or CSP violation that it has not been told to expect. */
  faults: { expect: (pattern: RegExp) => void; watch: (context: BrowserContext) => Promise<void> };
  /** Opens another browser, which shares nothing with the first. */
  newDevice: () => Promise<Page>;
  /** A proxy in front of the shared server. */
  relay: Awaited<ReturnType<typeof startProxy>>;
  /** An empty folder, removed after the test. */
  folder: string;
}

/** Chromium logs every refused or failed request as an error, even one that the page handles, or a service worker's. */
export const FAILED_REQUEST = /^Failed to load resource|error occurred when fetching the script/;

export const test = base.extend<Fixtures>({
  permissions: ['clipboard-read', 'clipboard-write'],

  faults: [
    async ({ context }, use) => {
      const seen: string[] = [];
      const expected: RegExp[] = [];
      async function watch(watched: BrowserContext): Promise<void> {
        watched.on('console', (message) => message.type() === 'error' && seen.push(message.text()));
        watched.on('weberror', (failure) => seen.push(String(failure.error())));
        await watched.addInitScript(() =>
          addEventListener('securitypolicyviolation', (event) =>
            console.error(`CSP violation: ${event.effectiveDirective} ${event.blockedURI}`),
          ),
        );
      }
      await watch(context);
      await use({ expect: (pattern) => expected.push(pattern), watch });
      expect(seen.filter((text) => !expected.some((pattern) => pattern.test(text)))).toEqual([]);
    },
    { auto: true },
  ],

  newDevice: async ({ browser, faults }, use) => {
    const contexts: BrowserContext[] = [];
    await use(async () => {
      const context = await browser.newContext();
      contexts.push(context);
      await faults.watch(context);
      return context.newPage();
    });
    for (const context of contexts) await context.close();
  },

  relay: async ({ baseURL }, use) => {
    const relay = await startProxy(baseURL);
    await use(relay);
    await relay.close();
  },

  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  folder: async ({}, use) => {
    const folder = mkdtempSync(join(tmpdir(), 'strongroom-test-'));
    await use(folder);
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  },
});

export { expect };
