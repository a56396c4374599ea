import { syncApi } from '@/lib/protocol/api/sync';
import { route } from '@/lib/server/http/route';
import { watch } from '@/lib/server/live/watch';

export const GET = route(syncApi.watch, ({ caller, exchange }) => watch(caller, exchange));
