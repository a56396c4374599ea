import { shareLinkApi } from '@/lib/protocol/api/share-links';
import { route } from '@/lib/server/http/route';
import { peekLink } from '@/lib/server/share-links/read-links';

export const POST = route(shareLinkApi.peekShare, ({ params, body }) => peekLink(params.lid, body.token));
