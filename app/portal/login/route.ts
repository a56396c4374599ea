import { trapApi } from '@/lib/protocol/api/traps';
import { route } from '@/lib/server/http/route';
import { refuseSignIn, showSignIn } from '@/lib/server/traps/fronts';

export const GET = route(trapApi.showTrapSignIn, ({ exchange }) => showSignIn(exchange));
export const POST = route(trapApi.submitTrapSignIn, ({ body, exchange }) => refuseSignIn(body, exchange));
