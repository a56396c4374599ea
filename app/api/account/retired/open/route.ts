import { mailApi } from '@/lib/protocol/api/mail';
import { openRetired } from '@/lib/server/account/retired';
import { route } from '@/lib/server/http/route';

export const POST = route(mailApi.openRetired, ({ caller, body }) => openRetired(caller, body));
