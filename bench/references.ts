import type { BrowserContext } from '@playwright/test';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';

const FILES = {
  '/': ['text/html', ''],
  '/worker.js': ['text/javascript', readFileSync('dist/bench/references.worker.js')],
  '/peer.wasm': [
    'application/wasm',
    readFileSync('bench/node_modules/@bitwarden/sdk-internal/bitwarden_wasm_internal_bg.wasm'),
  ],
};

/** As on the product's own pages, these give `performance.now()` its fine resolution. */
const ISOLATED = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };

/** Runs the measurements of references.worker.ts in the given browser. */
export async function openReferences(context: BrowserContext) {
  const server = createServer(({ url }, response) => {
    const [type, body] = FILES[url] ?? FILES['/'];
    response.writeHead(200, { 'content-type': type, ...ISOLATED }).end(body);
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const page = await context.newPage();
  await page.goto(`http://localhost:${server.address().port}/`);
  return (name: string, count = 0) =>
    page.evaluate(
      async (request) => {
        const worker = new Worker('/worker.js', { type: 'module' });
        const next = () =>
          new Promise((resolve, reject) =>
            Object.assign(worker, { onmessage: ({ data }) => resolve(data), onerror: reject }),
          );
        await next();
        worker.postMessage(request);
        const { value, error } = await next();
        worker.terminate();
        if (error) throw new Error(error);
        return value;
      },
      [name, count],
    );
}
