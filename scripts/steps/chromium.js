import { accessSync, constants, existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fail, run } from './run.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome-stable', 'google-chrome'];
const USUAL_PLACES = [
  '/usr/bin/chromium',
  '/opt/google/chrome/chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
];

/** @returns {string | undefined} The browser that CHROMIUM_PATH names, or else the first one found. */
export function findChromium() {
  if (process.env.CHROMIUM_PATH) return process.env.CHROMIUM_PATH;
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return [...onPath, ...USUAL_PLACES].find(isExecutable);
}

/** Installs Debian's chromium package where no browser is found. */
export async function ensureChromium() {
  if (!findChromium() && existsSync('/etc/debian_version')) {
    console.error('Installing Chromium…');
    await aptGet('update');
    await aptGet('install', '--yes', '--no-install-recommends', 'chromium', 'fonts-liberation');
  }
  const browser = findChromium();
  if (!browser || !isExecutable(browser)) fail('The browser tests need Chromium; set CHROMIUM_PATH to its program.');
}

/** @param {string[]} args */
function aptGet(...args) {
  const command = ['DEBIAN_FRONTEND=noninteractive', 'apt-get', ...args];
  return process.getuid?.() === 0 ? run('env', command) : run('sudo', ['env', ...command]);
}

/** @param {string} path */
function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
