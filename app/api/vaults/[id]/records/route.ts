import { recordApi } from '@/lib/protocol/api/records';
import { route } from '@/lib/server/http/route';
import { listRecords } from '@/lib/server/records/read-records';
import { createRecord } from '@/lib/server/records/write-records';

export const GET = route(recordApi.listRecords, ({ vault, query }) => listRecords(vault, query));
export const POST = route(recordApi.createRecord, ({ vault, body }) => createRecord(vault, body));
