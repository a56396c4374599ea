import type { Session } from '@/lib/client/account/session';
import { isStored } from '@/lib/client/attachments/transfer';
import { itemAt, saveItem } from '@/lib/client/edits/items';
import type { Catalog } from '@/lib/client/view/catalog';
import { describeVersions, fetchVersions, type Version } from '@/lib/client/view/history';
import type { ItemRef } from '@/lib/client/view/types';
import { resolveConflict } from '@/lib/items/conflicts';
import type { Attachment, Item } from '@/lib/items/item';
import { maskItem, maskWhole, unmaskItem } from '@/lib/items/mask';
import { valueAt } from '@/lib/items/paths';
import { StrongroomError } from '@/lib/protocol/errors';
import type { VaultApi } from './backend-api';
import type { ItemGuard } from './item-guard';
import type { ShownVersions } from './shown-versions';

type ItemCalls = Pick<
  VaultApi,
  'item' | 'reveal' | 'oneTimeCode' | 'saveItem' | 'resolveConflict' | 'history' | 'restoreVersion'
>;

/** The server deletes files that only history holds when the account needs the room. */
async function stillStored({ connection }: Session, files: Attachment[]): Promise<Attachment[]> {
  const stored = await Promise.all(files.map(({ id }) => isStored(connection, id)));
  return files.filter((_, index) => stored[index]);
}

/** The calls about one item. The page gets a secret only from `reveal`. */
export function itemCalls(session: Session, catalog: Catalog, shown: ShownVersions, guard: ItemGuard): ItemCalls {
  const { documents } = session;
  let lastHistory: { id: string; versions: Version[] } | undefined;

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
      guard.lookAt(ref);
      const closed = guard.isClosed(ref);
      return {
        vaultId,
        id,
        closed,
        item: closed ? maskWhole(item) : maskItem(item),
        revision: shown.revisionOf(id, item),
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
      const base = shown.at(ref.id, revision);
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
      const { trashedAt, conflicts, ...restored } = await versionOf(ref, version);
      const current = itemAt(documents, ref);
      const files = current.attachments ?? [];
      const removed = (restored.attachments ?? []).filter(({ id }) => !files.some((file) => file.id === id));
      const attachments = [...files, ...(await stillStored(session, removed))];
      const { passwordHistory, passwordChangedAt, earlier } = current;
      await saveItem(documents, ref, current, {
        ...restored,
        ...((current.attachments ?? restored.attachments) && { attachments }),
        ...(passwordHistory && { passwordHistory }),
        ...(passwordChangedAt !== undefined && { passwordChangedAt }),
        ...(earlier && { earlier }),
        ...(current.guarded && { guarded: true }),
      });
    },
  };
}
