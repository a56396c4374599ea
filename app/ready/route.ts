import { serviceApi } from '@/lib/protocol/api/service';
import { ready } from '@/lib/server/http/readiness';
import { route } from '@/lib/server/http/route';

export const GET = route(serviceApi.ready, ready);
