import { factorApi } from '@/lib/protocol/api/factors';
import { listFactors } from '@/lib/server/factors/factors';
import { route } from '@/lib/server/http/route';

export const GET = route(factorApi.listFactors, ({ caller }) => listFactors(caller));
