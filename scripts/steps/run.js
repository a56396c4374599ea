import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { ROOT } from './checkout.js';

const NO_TELEMETRY = { NEXT_TELEMETRY_DISABLED: '1', CHECKPOINT_DISABLE: '1' };
const SIGNALS = /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP']);

/**
 * Runs a program in the checkout and passes signals on to it. If it fails, this process ends with its status.
 * @param {string} program
 * @param {string[]} args
 * @param {{ env?: Record<string, string>, stdio?: import('node:child_process').StdioOptions }} [options]
 */
export async function run(program, args, { env, stdio = 'inherit' } = {}) {
  const child = spawn(program, args, { cwd: ROOT, stdio, env: { ...process.env, ...NO_TELEMETRY, ...env } });
  /** @param {NodeJS.Signals} signal */
  const forward = (signal) => child.kill(signal);
  for (const signal of SIGNALS) process.on(signal, forward);
  const [status] = await once(child, 'exit').catch((error) => fail(`${program} could not be run (${error.code}).`));
  for (const signal of SIGNALS) process.off(signal, forward);
  if (status !== 0 || child.killed) process.exit(status || 1);
}

/**
 * @param {string} sentence
 * @returns {never}
 */
export function fail(sentence) {
  console.error(sentence);
  process.exit(1);
}
