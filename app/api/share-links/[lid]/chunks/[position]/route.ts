import { shareLinkApi } from '@/lib/protocol/api/share-links';
import { route } from '@/lib/server/http/route';
import { putLinkChunk } from '@/lib/server/share-links/own-links';

export const PUT = route(shareLinkApi.putShareChunk, ({ caller, params, body }) =>
  putLinkChunk(caller, params.lid, params.position, body),
);
