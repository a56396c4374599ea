import { accountApi } from '@/lib/protocol/api/account';
import { getUsage } from '@/lib/server/account/quota';
import { route } from '@/lib/server/http/route';

export const GET = route(accountApi.getUsage, ({ caller }) => getUsage(caller));
