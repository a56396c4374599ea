import { authApi } from '@/lib/protocol/api/auth';
import { login } from '@/lib/server/auth/sign-in';
import { route } from '@/lib/server/http/route';

export const POST = route(authApi.login, ({ body, exchange }) => login(body, exchange));
