import { recordApi } from '@/lib/protocol/api/records';
import { route } from '@/lib/server/http/route';
import { listVaultHistory } from '@/lib/server/records/read-records';

export const GET = route(recordApi.listVaultHistory, ({ vault, query }) => listVaultHistory(vault, query));
