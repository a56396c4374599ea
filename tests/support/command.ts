import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const BIN = fileURLToPath(new URL('../../bin/strongroom.js', import.meta.url));

/** `strongroom('list', '--json')` as a process of its own, with these settings and no terminal. */
export const commandWith =
  (settings) =>
  (...args) =>
    new Promise((resolve) => {
      const options = { env: { ...process.env, ...settings }, maxBuffer: 2 ** 28 };
      const child = execFile(process.execPath, [BIN, ...args], options, (_, stdout, stderr) =>
        resolve({ code: child.exitCode, stdout, stderr }),
      );
      child.stdin.end();
    });
