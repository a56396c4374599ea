import { StrongroomError } from '@/lib/protocol/errors';
import { db } from '../db/client';

export const alive = async (): Promise<{ status: 'ok'; timestamp: number }> => ({
  status: 'ok',
  timestamp: Date.now(),
});

export async function ready(): ReturnType<typeof alive> {
  await db().$queryRaw`SELECT 1`.catch(() => {
    throw new StrongroomError('unavailable', 'The database does not answer.');
  });
  return alive();
}
