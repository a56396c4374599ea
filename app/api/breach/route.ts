import { breachApi } from '@/lib/protocol/api/breach';
import { fetchRange } from '@/lib/server/breach/range';
import { route } from '@/lib/server/http/route';

export const GET = route(breachApi.getBreachRange, ({ query }) => fetchRange(query.prefix));
