import { randomUUID } from 'node:crypto';
import { closeSync, fsyncSync, linkSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

/** Creates a file with mode 600, whole or not at all, that survives a power cut. An existing file is left as it is. */
export function createDurableFile(path: string, text: string): void {
  const draft = `${path}.${randomUUID()}`;
  try {
    writeFileSync(draft, text, { mode: 0o600, flag: 'wx', flush: true });
    // Unlike a rename, a link never replaces what another process has just written.
    linkSync(draft, path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  } finally {
    rmSync(draft, { force: true });
  }
  syncFolder(dirname(path));
}

export function syncFolder(path: string): void {
  const folder = openSync(/* turbopackIgnore: true */ path, 'r');
  try {
    fsyncSync(folder);
  } finally {
    closeSync(folder);
  }
}
