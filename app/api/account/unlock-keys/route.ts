import { deviceApi } from '@/lib/protocol/api/devices';
import { getUnlockKeys } from '@/lib/server/duress/unlock-keys';
import { route } from '@/lib/server/http/route';

export const GET = route(deviceApi.getUnlockKeys, ({ caller }) => getUnlockKeys(caller));
