import { authApi } from '@/lib/protocol/api/auth';
import { refresh } from '@/lib/server/auth/sessions';
import { route } from '@/lib/server/http/route';

export const POST = route(authApi.refresh, ({ body, exchange }) => refresh(body.refresh_token, exchange));
