import { factorApi } from '@/lib/protocol/api/factors';
import { confirm } from '@/lib/server/factors/pin';
import { route } from '@/lib/server/http/route';

export const POST = route(factorApi.confirm, ({ caller, body }) => confirm(caller, body));
