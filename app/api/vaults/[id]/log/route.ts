import { syncApi } from '@/lib/protocol/api/sync';
import { route } from '@/lib/server/http/route';
import { appendLog, readLog } from '@/lib/server/sync/log';

export const GET = route(syncApi.readLog, ({ vault }) => readLog(vault), { evenDeleted: true });
export const POST = route(syncApi.appendLog, ({ vault, body }) => appendLog(vault, body));
