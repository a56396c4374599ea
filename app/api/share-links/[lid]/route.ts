import { shareLinkApi } from '@/lib/protocol/api/share-links';
import { route } from '@/lib/server/http/route';
import { revokeLink } from '@/lib/server/share-links/own-links';

export const DELETE = route(shareLinkApi.revokeShareLink, ({ caller, params }) => revokeLink(caller, params.lid));
