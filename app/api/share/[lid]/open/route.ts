import { shareLinkApi } from '@/lib/protocol/api/share-links';
import { route } from '@/lib/server/http/route';
import { openLink } from '@/lib/server/share-links/read-links';

export const POST = route(shareLinkApi.openShare, ({ params, body }) => openLink(params.lid, body));
