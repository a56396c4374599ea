import { authApi } from '@/lib/protocol/api/auth';
import { prelogin } from '@/lib/server/auth/sign-in';
import { route } from '@/lib/server/http/route';

export const POST = route(authApi.prelogin, ({ body }) => prelogin(body.login));
