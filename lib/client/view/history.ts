import { equalBytes } from '@/lib/crypto/bytes';
import { fromBase64 } from '@/lib/crypto/encoding';
import { sha256 } from '@/lib/crypto/hash';
import { diffItems } from '@/lib/items/diff';
import type { Item } from '@/lib/items/item';
import { sameContent } from '@/lib/items/merge';
import { isItem } from '@/lib/items/validate';
import { recordApi } from '@/lib/protocol/api/records';
import { StrongroomError } from '@/lib/protocol/errors';
import { leafPreviousHash, leafVersion, type Leaf } from '@/lib/protocol/leaf';
import type { Session } from '../account/session';
import { openFrame } from '../sync/open-frame';
import type { VaultAccess } from '../sync/vault-access';
import type { Catalog } from './catalog';
import type { ItemRef, ItemVersion } from './types';

export interface Version {
  version: number;
  item: Item;
}

/** Each leaf holds the hash of the one before, so the signed head vouches for every earlier version too. */
async function* earlierVersions(
  session: Session,
  ref: ItemRef,
  access: VaultAccess,
  newest: Leaf,
): AsyncGenerator<Version> {
  for (let later = newest; leafVersion(later) > 1;) {
    const { data, next_cursor } = await session.connection.call(recordApi.listHistory, {
      params: { id: ref.vaultId, rid: ref.id },
      query: { cursor: leafVersion(later) },
    });
    for (const record of data) {
      const leaf = fromBase64(record.leaf ?? '');
      if (!equalBytes(await sha256(leaf), leafPreviousHash(later)))
        throw new StrongroomError('tampered', "The server's history of this item fails verification.");
      const sealed = record.encrypted_data === null ? null : fromBase64(record.encrypted_data);
      const { document } = await openFrame(access, ref.id, { leaf, seq: 0, sealed });
      if (isItem(document)) yield { version: leafVersion(leaf), item: document };
      later = leaf;
    }
    if (next_cursor === null || data.length === 0) return;
  }
}

/** Newest first. An edit that is still unsent counts as the next version. */
export async function fetchVersions(session: Session, ref: ItemRef): Promise<Version[]> {
  const { leaf, access, saved } = await session.sync.settled(async () => {
    const replica = session.sync.verified(ref.vaultId);
    return {
      leaf: await replica.tree.leaf(ref.id),
      access: await replica.access(),
      saved: replica.documents.get(ref.id),
    };
  });
  const shown = session.documents.get(ref.vaultId, ref.id);
  const version = leaf ? leafVersion(leaf) : 0;
  const versions: Version[] = [];
  if (isItem(shown) && !(saved && sameContent(shown, saved))) versions.push({ version: version + 1, item: shown });
  if (isItem(saved)) versions.push({ version, item: saved });
  if (leaf) for await (const earlier of earlierVersions(session, ref, access, leaf)) versions.push(earlier);
  return versions;
}

export function describeVersions(catalog: Catalog, vaultId: string, versions: Version[]): ItemVersion[] {
  const folderName = (id: string | null): string | null =>
    id && (catalog.foldersOf(vaultId).get(id)?.name ?? 'A deleted folder');
  return versions.map(({ version, item }, index) => {
    const before = versions[index + 1];
    const changes = before && diffItems(before.item, item);
    return {
      version,
      savedAt: item.trashedAt ?? item.updatedAt,
      current: index === 0,
      changes:
        changes?.map((change) =>
          change.path === 'folderId'
            ? { ...change, before: folderName(change.before), after: folderName(change.after) }
            : change,
        ) ?? null,
    };
  });
}
