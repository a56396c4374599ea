import { trapApi } from '@/lib/protocol/api/traps';
import { route } from '@/lib/server/http/route';
import { deleteTrap } from '@/lib/server/traps/traps';

export const DELETE = route(trapApi.deleteTrap, ({ caller, params }) => deleteTrap(caller, params.tid));
