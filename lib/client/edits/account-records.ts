import { StrongroomError } from '@/lib/protocol/errors';
import type { Document } from '@/lib/items/document';
import type { Change } from '../sync/edit';
import { isLogoImage, preferenceRules, PREFERENCES_ID, type Logo, type Pin } from '../view/account-records';
import type { Catalog } from '../view/catalog';
import type { Preferences } from '../view/types';

export function accountChange({ documents }: Catalog, recordId: string, next: Document | null): Change {
  const vaultId = documents.accountVault()?.id;
  if (!vaultId) throw new StrongroomError('offline', 'This device has to sync once before it can keep that.');
  return { vaultId, recordId, base: documents.get(vaultId, recordId) ?? null, next };
}

export function pinChanges(catalog: Catalog, itemIds: readonly string[], pinned: boolean): Change[] {
  return itemIds.flatMap((item) => {
    const pins = catalog.account.pins.get(item) ?? [];
    if (!pinned) return pins.map((id) => accountChange(catalog, id, null));
    return pins.length > 0 ? [] : [accountChange(catalog, crypto.randomUUID(), { kind: 'pin', item } as Pin)];
  });
}

export async function setLogo(catalog: Catalog, service: string, image: string | null): Promise<void> {
  if (image !== null && !isLogoImage(image))
    throw new StrongroomError('invalid_input', 'A logo is a PNG of at most 64 KB.');
  const old = (catalog.account.logos.get(service)?.ids ?? []).map((id) => accountChange(catalog, id, null));
  const added =
    image === null ? [] : [accountChange(catalog, crypto.randomUUID(), { kind: 'logo', service, image } as Logo)];
  await catalog.documents.edit([...added, ...old]);
}

export async function setPreferences(catalog: Catalog, wanted: Partial<Preferences>): Promise<void> {
  for (const [name, value] of Object.entries(wanted))
    if (!preferenceRules[name as keyof Preferences].safeParse(value).success)
      throw new StrongroomError('invalid_input', `The preference ${name} can't be ${String(value)}.`);
  const { base, ...place } = accountChange(catalog, PREFERENCES_ID, null);
  await catalog.documents.edit([{ ...place, base, next: { kind: 'preferences', ...base, ...wanted } }]);
}
