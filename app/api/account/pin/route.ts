import { factorApi } from '@/lib/protocol/api/factors';
import { getPin, setPin } from '@/lib/server/factors/pin';
import { route } from '@/lib/server/http/route';

export const GET = route(factorApi.getPin, ({ caller }) => getPin(caller));
export const PUT = route(factorApi.setPin, ({ caller, body }) => setPin(caller, body));
