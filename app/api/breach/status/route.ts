import { breachApi } from '@/lib/protocol/api/breach';
import { breachStatus } from '@/lib/server/breach/range';
import { route } from '@/lib/server/http/route';

export const GET = route(breachApi.getBreachStatus, async () => breachStatus());
