import { trapApi } from '@/lib/protocol/api/traps';
import { route } from '@/lib/server/http/route';
import { trip } from '@/lib/server/traps/trip';

export const POST = route(trapApi.triggerTrap, ({ body, exchange }) =>
  trip(body.canary_token, 'report', exchange).then(() => ({ status: 'ok' as const })),
);
