import { copy, type Clip } from '@/components/clipboard/clipboard';
import { attempt } from '@/components/ui/toasts';
import { currentDetail } from '@/components/vault/item-actions';
import type { View } from '@/components/vault/view';
import { backend } from '@/components/worker/backend';
import type { ItemDetail, ItemRef } from '@/lib/client/view/types';
import { safeLink } from '@/lib/items/links';
import { labelAt } from '@/lib/items/paths';
import { specOf } from '@/lib/items/specs';

async function requireCurrent(view: View): Promise<ItemDetail> {
  const detail = await currentDetail(view);
  if (!detail) throw new Error('Select an item first.');
  return detail;
}

/** Copies the first of the values that the current item has. */
function copyFirst(view: View, what: string, keysOf: (type: string) => string[]): void {
  const found = requireCurrent(view).then(async ({ vaultId, id, item }) => {
    const key = keysOf(item.type).find((candidate) => item.values[candidate]);
    if (!key) throw new Error(`This item has no ${what}.`);
    return { label: labelAt(item, `values.${key}`), text: await backend.reveal({ vaultId, id }, `values.${key}`) };
  });
  attempt(copy(found));
}

export function copyUsername(view: View): void {
  copyFirst(view, 'username', () => ['username', 'email', 'keyId']);
}

/** For a type without a password, its first secret, such as a card's number. */
export function copyPassword(view: View): void {
  copyFirst(view, 'password', (type) =>
    specOf(type).values.flatMap(({ key, secret }) => (secret && key !== 'totp' ? [key] : [])),
  );
}

export async function codeClip({ vaultId, id }: ItemRef): Promise<Clip> {
  const answer = await backend.oneTimeCode({ vaultId, id });
  if (!answer) throw new Error('This item has no one-time code.');
  if ('error' in answer) throw new Error(answer.error);
  return { label: 'One-time code', text: answer.code };
}

export function copyCode(view: View): void {
  attempt(copy(requireCurrent(view).then(codeClip)));
}

export function openWebsite(view: View): void {
  attempt(
    requireCurrent(view).then(({ item }) => {
      const link = item.urls.map(({ url }) => safeLink(url)).find(Boolean);
      if (!link) throw new Error('This item has no website.');
      open(link, '_blank', 'noopener,noreferrer');
    }),
  );
}
