import { recordApi } from '@/lib/protocol/api/records';
import { route } from '@/lib/server/http/route';
import { getRecord } from '@/lib/server/records/read-records';
import { deleteRecord, updateRecord } from '@/lib/server/records/write-records';

export const GET = route(recordApi.getRecord, ({ vault, params }) => getRecord(vault, params.rid));
export const PUT = route(recordApi.updateRecord, ({ vault, params, body }) => updateRecord(vault, params.rid, body));
export const DELETE = route(recordApi.deleteRecord, ({ vault, params, body }) => deleteRecord(vault, params.rid, body));
