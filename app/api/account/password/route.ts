import { accountApi } from '@/lib/protocol/api/account';
import { changePassword } from '@/lib/server/account/credentials';
import { route } from '@/lib/server/http/route';

export const PUT = route(accountApi.changePassword, ({ caller, body }) => changePassword(caller, body));
