import type { Session } from '@/lib/client/account/session';
import { changeCost } from '@/lib/client/account/credentials';
import { listActivity, listDevices, revokeDevices } from '@/lib/client/security/devices';
import { clearDuress } from '@/lib/client/security/duress';
import * as factors from '@/lib/client/security/factors';
import * as travel from '@/lib/client/travel/travel-mode';
import { duressCalls, type DuressApi } from './duress-calls';
import { linkCalls, type LinkApi } from './link-calls';
import type { OpenVault } from './open-vault';
import { trapCalls, type TrapApi } from './trap-calls';

/** Functions of the client that need nothing but the session, and give nothing that the page may not have. */
const ON_SESSION = { ...factors, ...travel, changeCost, clearDuress, listActivity, listDevices, revokeDevices };

type Bound<Calls> = {
  [Name in keyof Calls]: Calls[Name] extends (session: Session, ...args: infer Args) => infer Result
    ? (...args: Args) => Result
    : never;
};

/** The calls on an unlocked vault that few sessions make. Their code loads with the first of them. */
export type LaterApi = Bound<typeof ON_SESSION> & DuressApi & LinkApi & TrapApi;

export function laterCalls(vault: OpenVault): LaterApi {
  const bound = Object.entries(ON_SESSION).map(([name, call]) => [
    name,
    (call as (session: Session) => unknown).bind(null, vault.session),
  ]);
  return {
    ...(Object.fromEntries(bound) as Bound<typeof ON_SESSION>),
    ...duressCalls(vault),
    ...linkCalls(vault),
    ...trapCalls(vault),
  };
}
