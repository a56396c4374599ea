import { createHmac, randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { config } from '../config/config';
import { processWide } from '../config/process-wide';
import { serverKeyText } from '../config/settings';
import { StartError } from '../config/start-error';
import { db } from '../db/client';
import { createDurableFile } from '../entry/durable-file';
import { log } from '../log';

const current = processWide<Uint8Array>('server-key');

/** The server's own 32-byte key, which is kept outside the database. */
export function serverKey(): Uint8Array {
  if (!current.value) throw new Error('The server key is not loaded. Start the server with `strongroom serve`.');
  return current.value;
}

/** Ties a fresh database to the key, making one if there is none, and refuses a database that has another key. */
export async function loadServerKey(): Promise<void> {
  const file = join(/* turbopackIgnore: true */ config().dataDir, 'server.key');
  const given = config().serverKey;
  const used = (await db().serverState.count()) > 0;

  if (!given && !existsSync(/* turbopackIgnore: true */ file)) {
    if (used) {
      throw new StartError(`This database needs its server key, but ${file} is missing; restore it or set SERVER_KEY.`);
    }
    generateKeyFile(file);
  }

  const key = given ?? readKeyFile(file);
  const keyCheck = createHmac('sha256', key).update('strongroom/server-key-check/v1').digest();
  if (!used) await db().serverState.createMany({ data: { keyCheck }, skipDuplicates: true });
  const state = await db().serverState.findFirstOrThrow();
  if (!keyCheck.equals(state.keyCheck)) {
    const source = given ? 'SERVER_KEY' : file;
    throw new StartError(`The server key in ${source} does not match this database; use the key it was set up with.`);
  }
  current.value = key;
}

function generateKeyFile(file: string): void {
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  createDurableFile(file, `${randomBytes(32).toString('base64')}\n`);
  log.info({ file }, 'Made the server key; keep a copy apart from the backups of the database');
}

function readKeyFile(file: string): Uint8Array {
  const { data } = serverKeyText.safeParse(readFileSync(/* turbopackIgnore: true */ file, 'utf8').trim());
  if (!data) throw new StartError(`The server key in ${file} is damaged; restore it from your copy.`);
  return data;
}
