import { rmSync } from 'node:fs';
import { dumpDatabase } from './dump.js';
import { findLeaks, secretsOfRun } from './leaks.js';

/** Fails the run if, after all of its tests, the database or the log holds an address, a raw token or a seed. */
export default async function stopSharedServer() {
  const shared = Reflect.get(globalThis, 'sharedServer');
  if (!shared) return;
  const { server, sink } = shared;
  try {
    // Files' chunks are hundreds of megabytes of ciphertext.
    const dump = await dumpDatabase(server.databaseUrl, ['public.attachment_chunks']);
    const leaks = findLeaks(`${dump}\n${server.output()}`, secretsOfRun());
    if (leaks.length > 0) throw new Error(`The database or the log holds: ${leaks.join(', ')}`);
  } finally {
    await server.stop();
    await sink.close();
    rmSync(String(process.env.TEST_MAIL_DIR), { recursive: true, force: true });
  }
}
