import type { Item } from '@/lib/items/item';
import { FIELD_LISTS, labelAt } from '@/lib/items/paths';
import { isSecretKey, optionLabel, specOf, valueSpecOf } from '@/lib/items/specs';
import type { LinkContents, SharedRow } from './contents';

const CODE_SEED = /^\s*(otpauth|steam):\/\//i;

/**
 * What the item's screen shows now. Only what is named here is sent, so history, attachments, passkeys, tags and
 * whatever a newer release adds stay behind. A one-time code's seed goes only `withCode`.
 */
export function snapshotOf(item: Item, withCode: boolean): LinkContents {
  const keys = new Set([...specOf(item.type).values.map(({ key }) => key), ...Object.keys(item.values)]);
  const own = [...keys].flatMap((key): SharedRow[] => {
    const value = item.values[key];
    if (!value) return [];
    if (key === 'totp') return withCode ? [{ label: 'One-time code setup key', value, secret: true }] : [];
    const shown = valueSpecOf(item.type, key)?.options ? optionLabel(value) : value;
    return [{ label: labelAt(item, `values.${key}`), value: shown, secret: isSecretKey(item.type, key) }];
  });
  const websites = item.urls.map(({ url }) => ({ label: 'Website', value: url, secret: false, website: true }));
  const fields = FIELD_LISTS.flatMap((list) => item[list] ?? []).map(({ name, value, hidden }) => ({
    label: name || 'Field',
    value,
    secret: hidden,
  }));
  const notes = item.notes ? [{ label: 'Notes', value: item.notes, secret: item.type === 'note' }] : [];
  const rows = [...own, ...websites, ...fields].filter(({ value }) => withCode || !CODE_SEED.test(value));
  return { kind: 'item', title: item.title, rows: [...rows, ...notes] };
}
