import { mailApi } from '@/lib/protocol/api/mail';
import { finishReset } from '@/lib/server/auth/reset';
import { route } from '@/lib/server/http/route';

export const POST = route(mailApi.finishReset, ({ body, exchange }) => finishReset(body, exchange));
