import { factorApi } from '@/lib/protocol/api/factors';
import { startTotp } from '@/lib/server/factors/totp';
import { route } from '@/lib/server/http/route';

export const POST = route(factorApi.startTotp, ({ caller, body }) => startTotp(caller, body));
