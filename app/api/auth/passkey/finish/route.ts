import { authApi } from '@/lib/protocol/api/auth';
import { finishPasskeySignIn } from '@/lib/server/auth/passkey-sign-in';
import { route } from '@/lib/server/http/route';

export const POST = route(authApi.finishPasskeySignIn, ({ body, exchange }) => finishPasskeySignIn(body, exchange));
