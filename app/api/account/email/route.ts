import { mailApi } from '@/lib/protocol/api/mail';
import { changeEmail } from '@/lib/server/account/email';
import { route } from '@/lib/server/http/route';

export const PUT = route(mailApi.changeEmail, ({ caller, body }) => changeEmail(caller, body));
