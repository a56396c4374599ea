import { trapApi } from '@/lib/protocol/api/traps';
import { route } from '@/lib/server/http/route';
import { showDocument } from '@/lib/server/traps/fronts';

export const GET = route(trapApi.openTrapLink, ({ params, exchange }) => showDocument(params.token, exchange));
