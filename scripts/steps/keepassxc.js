import { findProgram, installOnDebian, isExecutable, isPackaged } from './programs.js';
import { fail } from './run.js';

const USUAL_PLACES = ['/Applications/KeePassXC.app/Contents/MacOS/keepassxc-cli'];
export const KEEPASSXC_MISSING =
  'The KeePass tests need keepassxc-cli. Install KeePassXC, or set KEEPASSXC_CLI_PATH to that program.';

/** @returns {string | undefined} The program that KEEPASSXC_CLI_PATH names, or else the first one found. */
export function findKeePassXc() {
  return process.env.KEEPASSXC_CLI_PATH || findProgram(['keepassxc-cli'], USUAL_PLACES);
}

/** Installs Debian's package where the program is not found. */
export async function ensureKeePassXc() {
  if (!findKeePassXc()) await installOnDebian('KeePassXC', () => [smallestPackage()]);
  if (!isExecutable(findKeePassXc())) fail(KEEPASSXC_MISSING);
}

/** Debian has the minimal build from release 13 on. */
function smallestPackage() {
  return isPackaged('keepassxc-minimal') ? 'keepassxc-minimal' : 'keepassxc';
}
