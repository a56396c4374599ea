import { factorApi } from '@/lib/protocol/api/factors';
import { finishPasskey } from '@/lib/server/factors/passkeys';
import { route } from '@/lib/server/http/route';

export const POST = route(factorApi.finishPasskey, ({ caller, body }) => finishPasskey(caller, body));
