import { accountApi } from '@/lib/protocol/api/account';
import { replaceRecoveryKit } from '@/lib/server/account/credentials';
import { route } from '@/lib/server/http/route';

export const PUT = route(accountApi.replaceRecoveryKit, ({ caller, body }) => replaceRecoveryKit(caller, body));
