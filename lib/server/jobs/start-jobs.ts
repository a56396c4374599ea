import PgBoss from 'pg-boss';
import { databaseUrl, db } from '../db/client';
import { log } from '../log';
import { deliver } from '../mail/deliver';
import { MAIL_QUEUE, startMailWorker } from '../mail/queue';
import { purge } from './purge';

const PURGE = 'purge';
const SET_UP_LOCK = 72707370;

/** Timed work and mail go through a queue in PostgreSQL, so each runs once however many processes there are. */
export async function startJobs(): Promise<() => Promise<void>> {
  const boss = new PgBoss({ connectionString: databaseUrl(), max: 2 });
  boss.on('error', (error) => log.warn({ error: error.name }, 'the job queue cannot reach the database'));
  // Two processes that create queues at once can deadlock.
  await db().$transaction(
    async (tx) => {
      await tx.$executeRaw`SELECT pg_advisory_xact_lock(${SET_UP_LOCK})`;
      await boss.start();
      await boss.createQueue(PURGE, { name: PURGE, policy: 'short' });
      await boss.createQueue(MAIL_QUEUE.name, MAIL_QUEUE);
      await boss.schedule(PURGE, '17 * * * *');
    },
    { maxWait: 30_000, timeout: 120_000 },
  );
  // A server that is never up at that minute still purges.
  await boss.send(PURGE, {});
  await boss.work(PURGE, { pollingIntervalSeconds: 30 }, () =>
    purge().catch((error: Error) =>
      log.error({ error: error.name }, 'the purge failed and runs again within the hour'),
    ),
  );
  await startMailWorker(boss, deliver);
  return () => boss.stop({ timeout: 5000 });
}
