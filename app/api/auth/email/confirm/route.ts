import { mailApi } from '@/lib/protocol/api/mail';
import { confirmEmail } from '@/lib/server/account/email';
import { route } from '@/lib/server/http/route';

export const POST = route(mailApi.confirmEmail, ({ body, exchange }) => confirmEmail(body.token, exchange));
