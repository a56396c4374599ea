import { accountApi } from '@/lib/protocol/api/account';
import { getAvatar, removeAvatar, setAvatar } from '@/lib/server/account/avatar';
import { route } from '@/lib/server/http/route';

export const GET = route(accountApi.getAvatar, ({ caller }) => getAvatar(caller));
export const PUT = route(accountApi.setAvatar, ({ caller, body }) => setAvatar(caller, body));
export const DELETE = route(accountApi.removeAvatar, ({ caller }) => removeAvatar(caller));
