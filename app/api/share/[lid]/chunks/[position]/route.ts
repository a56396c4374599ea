import { shareLinkApi } from '@/lib/protocol/api/share-links';
import { route } from '@/lib/server/http/route';
import { getLinkChunk } from '@/lib/server/share-links/read-links';

export const POST = route(shareLinkApi.getShareChunk, ({ params, body }) =>
  getLinkChunk(params.lid, params.position, body.ticket),
);
