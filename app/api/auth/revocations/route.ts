import { authApi } from '@/lib/protocol/api/auth';
import { listRevocations } from '@/lib/server/devices/devices';
import { route } from '@/lib/server/http/route';

export const GET = route(authApi.listRevocations, ({ exchange }) => listRevocations(exchange));
