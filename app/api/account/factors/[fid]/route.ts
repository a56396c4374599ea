import { factorApi } from '@/lib/protocol/api/factors';
import { removeFactor } from '@/lib/server/factors/factors';
import { route } from '@/lib/server/http/route';

export const DELETE = route(factorApi.removeFactor, ({ caller, params, body }) =>
  removeFactor(caller, params.fid, body),
);
