import { attachmentApi } from '@/lib/protocol/api/attachments';
import { getChunk, putChunk } from '@/lib/server/attachments/attachments';
import { route } from '@/lib/server/http/route';

export const GET = route(attachmentApi.getChunk, ({ caller, params }) => getChunk(caller, params.aid, params.position));
export const PUT = route(attachmentApi.putChunk, ({ caller, params, body }) =>
  putChunk(caller, params.aid, params.position, body),
);
