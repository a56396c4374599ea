import { accountApi } from '@/lib/protocol/api/account';
import { getProfile, updateProfile } from '@/lib/server/account/profile';
import { route } from '@/lib/server/http/route';

export const GET = route(accountApi.getProfile, ({ caller }) => getProfile(caller));
export const PATCH = route(accountApi.updateProfile, ({ caller, body }) => updateProfile(caller, body));
