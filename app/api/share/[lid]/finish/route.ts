import { shareLinkApi } from '@/lib/protocol/api/share-links';
import { route } from '@/lib/server/http/route';
import { finishDownload } from '@/lib/server/share-links/read-links';

export const POST = route(shareLinkApi.finishShare, ({ params, body }) => finishDownload(params.lid, body.ticket));
