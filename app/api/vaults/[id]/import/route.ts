import { recordApi } from '@/lib/protocol/api/records';
import { route } from '@/lib/server/http/route';
import { importRecords } from '@/lib/server/records/write-records';

export const POST = route(recordApi.importRecords, ({ vault, body }) => importRecords(vault, body));
