import type { Session } from '@/lib/client/account/session';
import { itemAt, saveItem } from '@/lib/client/edits/items';
import type { Catalog } from '@/lib/client/view/catalog';
import { describeVersions, fetchVersions, type Version } from '@/lib/client/view/history';
import type { ItemRef } from '@/lib/client/view/types';
import { resolveConflict } from '@/lib/items/conflicts';
import type { Item } from '@/lib/items/item';
import { sameContent } from '@/lib/items/merge';
import { maskItem, unmaskItem, valueAt } from '@/lib/items/paths';
import { StrongroomError } from '@/lib/protocol/errors';
import type { VaultApi } from './backend-api';

type ItemCalls = Pick<
  VaultApi,
  'item' | 'reveal' | 'oneTimeCode' | 'saveItem' | 'resolveConflict' | 'history' | 'restoreVersion'
>;

/** The calls about one item. The page gets a secret only from `reveal`. */
export function itemCalls(session: Session, catalog: Catalog): ItemCalls {
  const { documents } = session;
  /** Each version that the page was shown, by item id: an editor may still be open on any of them. */
  const shown = new Map<string, Item[]>();
  let lastHistory: { id: string; versions: Version[] } | undefined;

  function revisionOf(id: string, item: Item): string {
    const versions = shown.get(id) ?? [];
    const last = versions.at(-1);
    if (!last || (last !== item && !sameContent(last, item))) shown.set(id, [...versions, item]);
    return `${id}.${shown.get(id)?.length}`;
  }

  async function versionOf(ref: ItemRef, wanted: number): Promise<Item> {
    const find = (versions: Version[] = []): Item | undefined =>
      versions.find(({ version }) => version === wanted)?.item;
    const item =
      find(lastHistory?.id === ref.id ? lastHistory.versions : []) ?? find(await fetchVersions(session, ref));
    if (!item) throw new StrongroomError('not_found', 'That version is no longer kept.');
    return item;
  }

  return {
    async item(ref) {
      const entry = catalog.entry(ref);
      if (!entry) return null;
      const { vaultId, id, item, service } = entry;
      const tree = catalog.treeOf(vaultId);
      return {
        vaultId,
        id,
        item: maskItem(item),
        revision: revisionOf(id, item),
        vaultName: documents.replica(vaultId)?.name ?? '',
        folderPath: tree.pathOf(item.folderId),
        service,
        logo: (service !== null && catalog.account.logos.get(service)?.image) || null,
        pinned: catalog.account.pins.has(id),
        waiting: documents.isWaiting(vaultId, id),
      };
    },

    async reveal(ref, path, version) {
      return valueAt(version === undefined ? itemAt(documents, ref) : await versionOf(ref, version), path) ?? '';
    },

    async oneTimeCode(ref) {
      const secret = catalog.entry(ref)?.item.values.totp;
      return secret ? (await import('@/lib/items/one-time-code')).oneTimeCode(secret) : null;
    },

    async saveItem(ref, revision, draft) {
      const base = shown.get(ref.id)?.[Number(revision.split('.')[1]) - 1];
      if (!base) throw new StrongroomError('not_found', 'This item was opened before the vault locked. Open it again.');
      await saveItem(documents, ref, base, unmaskItem(draft, base));
    },

    async resolveConflict(ref, conflictId, keep) {
      const item = itemAt(documents, ref);
      await saveItem(documents, ref, item, resolveConflict(item, conflictId, keep));
    },

    async history(ref) {
      lastHistory = { id: ref.id, versions: await fetchVersions(session, ref) };
      return describeVersions(catalog, ref.vaultId, lastHistory.versions);
    },

    async restoreVersion(ref, version) {
      const { trashedAt, conflicts, ...earlier } = await versionOf(ref, version);
      await saveItem(documents, ref, itemAt(documents, ref), earlier);
    },
  };
}
