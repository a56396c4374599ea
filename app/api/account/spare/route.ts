import { deviceApi } from '@/lib/protocol/api/devices';
import { getSpare } from '@/lib/server/duress/unlock-keys';
import { route } from '@/lib/server/http/route';

export const GET = route(deviceApi.getSpare, ({ caller }) => getSpare(caller));
