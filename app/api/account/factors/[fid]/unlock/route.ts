import { factorApi } from '@/lib/protocol/api/factors';
import { setPasskeyUnlock } from '@/lib/server/factors/passkeys';
import { route } from '@/lib/server/http/route';

export const PUT = route(factorApi.setPasskeyUnlock, ({ caller, params, body }) =>
  setPasskeyUnlock(caller, params.fid, body),
);
