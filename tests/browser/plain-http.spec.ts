import config from '../../playwright.config';
import { expectAccessible } from './axe';
import { expect, test } from './fixtures';

const HOST = 'strongroom.test';
const launchOptions = config.use?.launchOptions;

test.use({
  permissions: [],
  launchOptions: {
    ...launchOptions,
    args: [...(launchOptions?.args ?? []), '--no-proxy-server', `--host-resolver-rules=MAP ${HOST} 127.0.0.1`],
  },
});

test('on plain HTTP at another name than localhost, the page says why it can’t work and how to mend it', async ({
  page,
  baseURL,
  faults,
}) => {
  faults.expect(/Cross-Origin-Opener-Policy header has been ignored/);
  const { port } = new URL(baseURL!);
  await page.goto(`http://${HOST}:${port}/`);
  await expect(page.getByRole('heading', { name: 'Strongroom needs a secure connection' })).toBeVisible();
  await expect(page.getByText(`http://localhost:${port}`, { exact: true })).toBeVisible();
  await expect(page.getByText('Serve it over HTTPS')).toBeVisible();
  await expect(page.locator('input')).toHaveCount(0);
  expect(page.workers()).toEqual([]);
  await expectAccessible(page, 'plain HTTP');
});
