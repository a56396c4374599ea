import { factorApi } from '@/lib/protocol/api/factors';
import { finishTotp } from '@/lib/server/factors/totp';
import { route } from '@/lib/server/http/route';

export const POST = route(factorApi.finishTotp, ({ caller, body }) => finishTotp(caller, body));
