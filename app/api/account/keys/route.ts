import { accountApi } from '@/lib/protocol/api/account';
import { replaceKeys } from '@/lib/server/account/replace-keys';
import { route } from '@/lib/server/http/route';

export const PUT = route(accountApi.replaceKeys, ({ caller, body }) => replaceKeys(caller, body));
