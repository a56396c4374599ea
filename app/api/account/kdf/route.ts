import { accountApi } from '@/lib/protocol/api/account';
import { changeCost } from '@/lib/server/account/credentials';
import { route } from '@/lib/server/http/route';

export const PUT = route(accountApi.changeCost, ({ caller, body }) => changeCost(caller, body));
