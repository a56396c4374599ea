import { spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { fileURLToPath } from 'node:url';
import { parseEnv } from 'node:util';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

// An empty variable hides the developer's own setting, whether that is in the environment or in a .env file.
const UNSET = Object.fromEntries(
  Object.keys(parseEnv(readFileSync(`${ROOT}.env.example`, 'utf8'))).map((name) => [name, '']),
);

/**
 * @typedef {object} ServerProcess
 * @property {import('node:child_process').ChildProcess} child
 * @property {() => string} output Standard output and standard error so far.
 * @property {() => string} errors Standard error so far.
 * @property {Promise<number | null>} exited
 * @property {() => Promise<void>} listening Rejects, with the output, if the process ends first.
 */

/**
 * Runs `strongroom serve`, or another command that ends in it.
 * @param {Record<string, string | undefined>} env
 * @param {import('node:child_process').SpawnOptions & { command?: [string, ...string[]] }} [options]
 * @returns {ServerProcess}
 */
export function spawnServer(env, { command = [process.execPath, `${ROOT}bin/strongroom.js`, 'serve'], ...rest } = {}) {
  const child = spawn(command[0], command.slice(1), { ...rest, env: { ...process.env, ...UNSET, ...env } });
  const kill = () => child.kill();
  process.once('exit', kill);
  const exited = once(child, 'close').then(([status]) => (process.off('exit', kill), status));

  let output = '';
  let errors = '';
  child.stderr?.setEncoding('utf8').on('data', (text) => {
    output += text;
    errors += text;
  });
  const announced = new Promise((resolve) => {
    child.stdout?.setEncoding('utf8').on('data', (text) => {
      output += text;
      if (/^Strongroom is at http:\S+$/m.test(text)) resolve(true);
    });
  });

  async function listening() {
    if (!(await Promise.race([announced, exited.then(() => false)]))) {
      throw new Error(`The server did not start:\n${output}`);
    }
  }
  return { child, output: () => output, errors: () => errors, exited, listening };
}

/**
 * A port below the range that the system hands out by itself, so that it stays free while a server starts or restarts.
 * @returns {Promise<number>}
 */
export async function freePort() {
  const port = randomInt(10_000, 32_000);
  const server = createServer();
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch {
    return freePort();
  }
  await once(server.close(), 'close');
  return port;
}
