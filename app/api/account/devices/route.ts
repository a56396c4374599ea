import { deviceApi } from '@/lib/protocol/api/devices';
import { listDevices } from '@/lib/server/devices/devices';
import { route } from '@/lib/server/http/route';

export const GET = route(deviceApi.listDevices, ({ caller }) => listDevices(caller));
