import { findProgram, installOnDebian, isExecutable, isPackaged } from './programs.js';
import { fail } from './run.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome-stable', 'google-chrome'];
const USUAL_PLACES = [
  '/usr/bin/chromium',
  '/opt/google/chrome/chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
];

/** @returns {string | undefined} The browser that CHROMIUM_PATH names, or else the first one found. */
export function findChromium() {
  return process.env.CHROMIUM_PATH || findProgram(NAMES, USUAL_PLACES);
}

/** @returns {string | undefined} The same engine without a browser around it, which opens each test's context faster. */
export function findHeadlessShell() {
  return process.env.CHROMIUM_PATH ? undefined : findProgram(['chromium-headless-shell'], []);
}

/** Installs Debian's chromium package where no browser is found, and its headless shell where Debian has one. */
export async function ensureChromium() {
  if (!findChromium())
    await installOnDebian('Chromium', () => [
      'chromium',
      'fonts-liberation',
      ...['chromium-headless-shell'].filter(isPackaged),
    ]);
  if (!isExecutable(findChromium())) fail('The browser tests need Chromium; set CHROMIUM_PATH to its program.');
}
