import { accountApi } from '@/lib/protocol/api/account';
import { deleteAccount } from '@/lib/server/account/delete-account';
import { getProfile, updateProfile } from '@/lib/server/account/profile';
import { route } from '@/lib/server/http/route';

export const GET = route(accountApi.getProfile, ({ caller }) => getProfile(caller));
export const PATCH = route(accountApi.updateProfile, ({ caller, body }) => updateProfile(caller, body));
export const DELETE = route(accountApi.deleteAccount, ({ caller, body }) => deleteAccount(caller, body));
