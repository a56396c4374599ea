import { syncApi } from '@/lib/protocol/api/sync';
import { route } from '@/lib/server/http/route';
import { commit } from '@/lib/server/sync/commit';
import { pull } from '@/lib/server/sync/pull';

export const GET = route(syncApi.pull, ({ vault, query }) => pull(vault, query));
export const POST = route(syncApi.commit, ({ vault, body }) => commit(vault, body.head, body.records));
