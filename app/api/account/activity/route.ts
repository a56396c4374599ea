import { deviceApi } from '@/lib/protocol/api/devices';
import { listActivity } from '@/lib/server/devices/activity';
import { route } from '@/lib/server/http/route';

export const GET = route(deviceApi.listActivity, ({ caller, query }) => listActivity(caller, query));
