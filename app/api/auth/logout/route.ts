import { authApi } from '@/lib/protocol/api/auth';
import { logout } from '@/lib/server/auth/sessions';
import { route } from '@/lib/server/http/route';

export const POST = route(authApi.logout, ({ body, exchange }) => logout(body.refresh_token, exchange));
