import { mailApi } from '@/lib/protocol/api/mail';
import { listRetired } from '@/lib/server/account/retired';
import { route } from '@/lib/server/http/route';

export const GET = route(mailApi.listRetired, ({ caller }) => listRetired(caller));
