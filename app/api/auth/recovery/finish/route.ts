import { authApi } from '@/lib/protocol/api/auth';
import { finishRecovery } from '@/lib/server/auth/recovery';
import { route } from '@/lib/server/http/route';

export const POST = route(authApi.finishRecovery, ({ body, exchange }) => finishRecovery(body, exchange));
