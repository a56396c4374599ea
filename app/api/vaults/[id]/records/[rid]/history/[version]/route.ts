import { recordApi } from '@/lib/protocol/api/records';
import { route } from '@/lib/server/http/route';
import { getVersion } from '@/lib/server/records/read-records';

export const GET = route(recordApi.getVersion, ({ vault, params }) => getVersion(vault, params.rid, params.version));
