import { startOfDay } from '../days';
import type { Item } from '../item';

export const DAY_MS = 24 * 60 * 60 * 1000;
export const OLD_AFTER_MS = 365 * DAY_MS;
export const EXPIRY_NOTICE_MS = 30 * DAY_MS;

/** Undefined where an import left the time at zero. */
export function passwordSetAt(item: Item): number | undefined {
  const time = item.passwordChangedAt ?? item.createdAt;
  return time > 0 ? time : undefined;
}

/** A card works through the last day of its month. */
function cardEnd({ expiryMonth = '', expiryYear = '' }: Item['values']): number | undefined {
  const [month, year] = [Number(expiryMonth.trim() || 12), expiryYear.trim()];
  if (!/^(\d\d){1,2}$/.test(year) || !Number.isInteger(month) || month < 1 || month > 12) return undefined;
  return new Date(Number(year.padStart(4, '20')), month).getTime() - 1;
}

/** A key works through its day. */
function keyEnd({ expires = '' }: Item['values']): number | undefined {
  const start = startOfDay(/^\d{4}-\d\d-\d\d/.exec(expires.trim())?.[0] ?? '');
  return start === undefined ? undefined : new Date(start).setHours(24) - 1;
}

/** The earliest of the item's expiry dates. One that can't be read is passed over. */
export function expiryOf({ type, values, expiresAt }: Item): number | undefined {
  const own = type === 'card' ? cardEnd(values) : type === 'api-key' ? keyEnd(values) : undefined;
  return own === undefined ? expiresAt : Math.min(own, expiresAt ?? Infinity);
}
