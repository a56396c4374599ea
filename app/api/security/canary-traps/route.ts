import { trapApi } from '@/lib/protocol/api/traps';
import { route } from '@/lib/server/http/route';
import { createTrap, listTraps } from '@/lib/server/traps/traps';

export const GET = route(trapApi.listTraps, ({ caller }) => listTraps(caller));
export const POST = route(trapApi.createTrap, ({ caller, body }) => createTrap(caller, body));
