import { mailApi } from '@/lib/protocol/api/mail';
import { requestReset } from '@/lib/server/auth/forgotten';
import { route } from '@/lib/server/http/route';

export const POST = route(mailApi.requestReset, ({ body }) => requestReset(body.login));
