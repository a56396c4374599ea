import type { TrapKind } from '@/lib/protocol/api/traps';
import { emptyItem, newField } from './create';
import type { Item } from './item';
import { secureBytes, uniformDraws } from './random';

/** What the server gave for a new trap. */
export interface Bait {
  kind: TrapKind;
  token: string;
  url: string;
}

/** Things that an intruder would try early, and that could live on a server of one's own. */
const TITLES: Record<TrapKind, string[]> = {
  login: ['Admin portal', 'Payroll portal', 'Backup console', 'Billing admin', 'Client portal', 'Remote access'],
  link: ['Tax documents', 'Wallet backup', 'Passport scans', 'Bank statements', 'Recovery codes', 'Signed contracts'],
  api_key: ['Payments API', 'Billing API', 'Production API', 'Storage API', 'Deploy key', 'Payouts API'],
};

/** One that no item has, if there is one: two items of a name would stand out. */
export function suggestTrapTitle(kind: TrapKind, taken: ReadonlySet<string>): string {
  const free = TITLES[kind].filter((title) => !taken.has(title));
  const titles = free.length > 0 ? free : TITLES[kind];
  return titles[uniformDraws(secureBytes)(titles.length)] as string;
}

/** A time in the last half year, and not before `oldest`: the newest item of a vault would stand out. */
export function plausibleTime(oldest: number, now = Date.now()): number {
  const span = Math.max(0, Math.min(now - oldest, 180 * 86_400_000));
  return now - Math.round((span * uniformDraws(secureBytes)(10_000)) / 10_000);
}

/** An ordinary item. Nothing in it says what it is. */
export function trapItem({ kind, token, url }: Bait, title: string, username: string, time: number): Item {
  const values = { login: { username, password: token }, link: {}, api_key: { key: token, environment: 'Production' } };
  return { ...emptyItem(kind === 'api_key' ? 'api-key' : 'login', time), title, values: values[kind], urls: [{ url }] };
}

/** An API key trap, for a file that holds only variables. */
export function trapVariables({ token, url }: Bait, title: string, time: number): Item {
  const prefix = title.replace(/ .*/, '').toUpperCase();
  const variables = [newField(`${prefix}_API_URL`, url), newField(`${prefix}_API_KEY`, token, true)];
  return { ...emptyItem('env', time), title, variables };
}
