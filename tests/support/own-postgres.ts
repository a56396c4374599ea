import { randomBytes } from 'node:crypto';
import { beforeAll } from '@jest/globals';
import { startEmbedded } from '@/lib/server/db/embedded/start-embedded';
import { log } from '@/lib/server/log';
import { query } from './database';
import { type useScratch } from './scratch';

/** Runs a PostgreSQL for the calling Jest file. The returned function makes an empty database and gives its URL. */
export function useOwnPostgres(scratch: ReturnType<typeof useScratch>): () => Promise<string> {
  let url: string;
  beforeAll(async () => {
    log.level = 'silent';
    const postgres = await startEmbedded(scratch.folder());
    scratch.later(postgres.stop);
    url = postgres.url;
  });
  return async () => {
    const name = `test_${randomBytes(6).toString('hex')}`;
    await query(url, `CREATE DATABASE ${name}`);
    return new URL(`/${name}`, url).href;
  };
}
