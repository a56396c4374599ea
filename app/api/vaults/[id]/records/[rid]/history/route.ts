import { recordApi } from '@/lib/protocol/api/records';
import { route } from '@/lib/server/http/route';
import { listHistory } from '@/lib/server/records/read-records';

export const GET = route(recordApi.listHistory, ({ vault, params, query }) => listHistory(vault, params.rid, query));
