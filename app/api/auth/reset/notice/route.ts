import { mailApi } from '@/lib/protocol/api/mail';
import { getResetNotice } from '@/lib/server/account/retired';
import { route } from '@/lib/server/http/route';

export const POST = route(mailApi.getResetNotice, ({ body, exchange }) => getResetNotice(body.account_id, exchange));
