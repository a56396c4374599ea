import { authApi } from '@/lib/protocol/api/auth';
import { refresh } from '@/lib/server/auth/refresh';
import { route } from '@/lib/server/http/route';

export const POST = route(authApi.refresh, ({ body, exchange }) => refresh(body, exchange));
