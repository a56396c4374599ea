// Plain JavaScript, because Jest loads its global set-up without transforming TypeScript modules.
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort, spawnServer } from './server-process.js';

/** Every test's requests come from one address. */
const ROOMY_LIMITS = {
  SIGN_IN_ATTEMPTS_PER_MINUTE: '1000',
  LOCKOUT_FAILURES: '1000',
  ADDRESS_BLOCK_FAILURES: '100000',
  REQUESTS_PER_SECOND: '1000000',
  REQUEST_BURST: '1000000',
  CHALLENGE_AFTER_FAILURES: '1000000',
  PROOF_OF_WORK_TRIES: '1',
};

/**
 * @typedef {object} TestServer
 * @property {string} url
 * @property {number} port
 * @property {string} dataDir
 * @property {string} databaseUrl The embedded database gets a new port at each start, so read this after a restart.
 * @property {number} pid
 * @property {() => string} output All that the server has printed, over all its starts.
 * @property {() => Promise<void>} stop Ends it for good, and removes the data folder unless the caller gave it.
 * @property {() => Promise<void>} restart Stops it if it is running, and starts it on the same port and data.
 * @property {() => Promise<void>} kill Sends SIGKILL and keeps the data, for `restart`.
 */

/**
 * Runs the real `strongroom serve`, by default on a free port with a temporary data folder. With `limited`
 * it has the product's default limits.
 * @param {{ env?: Record<string, string>, dataDir?: string, port?: number, limited?: boolean }} [options]
 * @returns {Promise<TestServer>}
 */
export async function startServer(options = {}) {
  const port = options.port ?? (await freePort());
  const dataDir = options.dataDir ?? mkdtempSync(join(tmpdir(), 'strongroom-test-'));
  const env = { ...(options.limited ? {} : ROOMY_LIMITS), ...options.env, PORT: String(port), DATA_DIR: dataDir };
  const readDatabaseUrl = () => options.env?.DATABASE_URL || readFileSync(join(dataDir, 'database.url'), 'utf8').trim();
  let running = spawnServer(env);
  let earlierOutput = '';

  /** @param {NodeJS.Signals} signal */
  async function end(signal) {
    running.child.kill(signal);
    await running.exited;
  }

  async function stop() {
    await end('SIGTERM');
    if (options.dataDir) return;
    // After `kill`, PostgreSQL may still be shutting down.
    for (let turn = 0; turn < 100 && existsSync(join(dataDir, 'postgres', 'postmaster.pid')); turn++) await sleep(50);
    rmSync(dataDir, { recursive: true, force: true });
  }

  await running.listening().catch(async (error) => {
    await stop();
    throw error;
  });

  /** @type {TestServer} */
  const server = {
    url: `http://localhost:${port}`,
    port,
    dataDir,
    databaseUrl: readDatabaseUrl(),
    pid: Number(running.child.pid),
    output: () => earlierOutput + running.output(),
    stop,
    kill: () => end('SIGKILL'),
    async restart() {
      await end('SIGTERM');
      earlierOutput += running.output();
      running = spawnServer(env);
      await running.listening();
      server.databaseUrl = readDatabaseUrl();
      server.pid = Number(running.child.pid);
    },
  };
  return server;
}
