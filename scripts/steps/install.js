import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { exclusively, ROOT } from './checkout.js';
import { run } from './run.js';

/** Installs the packages unless node_modules already matches the lockfile. */
export async function install() {
  await exclusively('install', isInstalled, async () => {
    console.error('Installing packages…');
    // The build needs the development packages, which NODE_ENV=production would leave out.
    const flags = ['--include=dev', '--include=optional', '--ignore-scripts', '--no-audit', '--no-fund'];
    await run('npm', ['ci', ...flags, '--no-update-notifier', '--loglevel=error'], { stdio: ['ignore', 2, 2] });
  });
}

/** npm writes its own list of what it installed as the last step. */
function isInstalled() {
  const installed = readPackages('node_modules/.package-lock.json');
  return Object.entries(readPackages('package-lock.json')).every(([path, { version, optional }]) =>
    installed[path] ? installed[path].version === version : path === '' || optional,
  );
}

/**
 * @param {string} lockfile
 * @returns {Record<string, { version: string, optional?: boolean }>}
 */
function readPackages(lockfile) {
  const file = join(ROOT, lockfile);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).packages : {};
}
