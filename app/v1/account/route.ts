import { trapApi } from '@/lib/protocol/api/traps';
import { route } from '@/lib/server/http/route';
import { refuseKey } from '@/lib/server/traps/fronts';

export const GET = route(trapApi.getWithTrapKey, ({ exchange }) => refuseKey(exchange));
export const POST = route(trapApi.postWithTrapKey, ({ exchange }) => refuseKey(exchange));
