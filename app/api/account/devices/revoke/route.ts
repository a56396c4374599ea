import { deviceApi } from '@/lib/protocol/api/devices';
import { revokeDevices } from '@/lib/server/devices/devices';
import { route } from '@/lib/server/http/route';

export const POST = route(deviceApi.revokeDevices, ({ caller, body }) => revokeDevices(caller, body.revocations));
