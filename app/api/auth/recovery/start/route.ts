import { authApi } from '@/lib/protocol/api/auth';
import { startRecovery } from '@/lib/server/auth/recovery';
import { route } from '@/lib/server/http/route';

export const POST = route(authApi.startRecovery, ({ body, exchange }) => startRecovery(body, exchange));
