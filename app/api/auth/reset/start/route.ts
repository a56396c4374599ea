import { mailApi } from '@/lib/protocol/api/mail';
import { startReset } from '@/lib/server/auth/reset';
import { route } from '@/lib/server/http/route';

export const POST = route(mailApi.startReset, ({ body }) => startReset(body.token));
