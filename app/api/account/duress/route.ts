import { duressApi } from '@/lib/protocol/api/duress';
import { clearDuress, setDuress } from '@/lib/server/duress/set-duress';
import { route } from '@/lib/server/http/route';

export const PUT = route(duressApi.setDuress, ({ caller, body }) => setDuress(caller, body));
export const DELETE = route(duressApi.clearDuress, ({ caller, body }) => clearDuress(caller, body.current_auth_key));
