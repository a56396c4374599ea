import { authApi } from '@/lib/protocol/api/auth';
import { register } from '@/lib/server/auth/register';
import { route } from '@/lib/server/http/route';

export const POST = route(authApi.register, ({ body, exchange }) => register(body, exchange));
