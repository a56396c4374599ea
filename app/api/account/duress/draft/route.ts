import { duressApi } from '@/lib/protocol/api/duress';
import { draftDecoy } from '@/lib/server/duress/set-duress';
import { route } from '@/lib/server/http/route';

export const POST = route(duressApi.draftDecoy, ({ caller, body }) => draftDecoy(caller, body));
