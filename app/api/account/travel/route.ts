import { travelApi } from '@/lib/protocol/api/travel';
import { route } from '@/lib/server/http/route';
import { endTravel, startTravel } from '@/lib/server/travel/travel';

export const PUT = route(travelApi.startTravel, ({ caller, body }) => startTravel(caller, body));
export const DELETE = route(travelApi.endTravel, ({ caller, body }) => endTravel(caller, body));
