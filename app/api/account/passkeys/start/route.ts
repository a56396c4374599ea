import { factorApi } from '@/lib/protocol/api/factors';
import { startPasskey } from '@/lib/server/factors/passkeys';
import { route } from '@/lib/server/http/route';

export const POST = route(factorApi.startPasskey, ({ caller, body }) => startPasskey(caller, body));
