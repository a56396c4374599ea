import { readdirSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { ROOT } from './checkout.js';

/**
 * The addresses at which a folder's files are served.
 * @param {string} folder
 * @param {string} prefix
 */
function served(folder, prefix) {
  return readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => statSync(join(ROOT, folder, name)).isFile())
    .map((name) => prefix + name.replaceAll(sep, '/'))
    .sort();
}

/**
 * Runs after Next's build, because the service worker lists that build's files.
 * @param {string} release
 */
export async function buildServiceWorker(release) {
  const files = [...served('.next/static', '/_next/static/'), ...served('public', '/')];
  const { build } = await import('esbuild');
  await build({
    absWorkingDir: ROOT,
    entryPoints: ['components/offline/service-worker.ts'],
    outfile: '.next/service-worker.js',
    bundle: true,
    define: {
      RELEASE: JSON.stringify(release),
      FILES: JSON.stringify([...files, '/icon.svg', '/manifest.webmanifest']),
    },
  });
}
