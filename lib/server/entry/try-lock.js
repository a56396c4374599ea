// Plain JavaScript without dependencies, because scripts/ needs it before anything is installed.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';

const LONGEST_SOCKET_PATH = 100;

/**
 * Takes the lock that `folder` stands for, unless another process holds it or is taking it at the same moment.
 *
 * Each contender listens on a socket in the folder and then calls the others'. The kernel closes a dead process's
 * socket, so there is no time-out to wait for after a crash and no process id to mistake for another.
 *
 * @param {string} folder An absolute path.
 * @returns {Promise<(() => void) | undefined>} The function that releases the lock.
 */
export async function tryLock(folder) {
  mkdirSync(folder, { recursive: true });
  const own = randomBytes(6).toString('hex');
  const server = createServer((socket) => socket.destroy()).unref();
  const release = () => {
    server.close();
    rmSync(join(folder, own), { force: true });
  };

  const alias = Buffer.byteLength(join(folder, own)) > LONGEST_SOCKET_PATH ? `/tmp/strongroom-${own}` : undefined;
  if (alias) symlinkSync(folder, alias);
  try {
    await once(server.listen(join(alias ?? folder, own)), 'listening');
    let contested = false;
    for (const other of readdirSync(folder).filter((name) => name !== own)) {
      if (await isListening(join(alias ?? folder, other))) contested = true;
      else rmSync(join(folder, other), { force: true });
    }
    // A contender that called just before this socket began to listen has removed it.
    if (!contested && existsSync(join(folder, own))) return release;
    release();
    return undefined;
  } finally {
    if (alias) rmSync(alias);
  }
}

/** @param {string} path */
async function isListening(path) {
  const socket = connect(path);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    const { code = '' } = /** @type {NodeJS.ErrnoException} */ (error);
    return !['ECONNREFUSED', 'ENOENT', 'ENOTSOCK'].includes(code);
  } finally {
    socket.destroy();
  }
}
