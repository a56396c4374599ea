import { shareLinkApi } from '@/lib/protocol/api/share-links';
import { route } from '@/lib/server/http/route';
import { createLink, listLinks } from '@/lib/server/share-links/own-links';

export const GET = route(shareLinkApi.listShareLinks, ({ caller, query }) => listLinks(caller, query.cursor));
export const POST = route(shareLinkApi.createShareLink, ({ caller, body }) => createLink(caller, body));
