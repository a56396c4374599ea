import { mailApi } from '@/lib/protocol/api/mail';
import { mailHint } from '@/lib/server/auth/forgotten';
import { route } from '@/lib/server/http/route';

export const POST = route(mailApi.mailHint, ({ body }) => mailHint(body.login));
