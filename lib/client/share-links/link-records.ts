import * as z from 'zod';
import { KEY_BYTES } from '@/lib/crypto/secret';
import type { Document } from '@/lib/items/document';
import { base64Of } from '@/lib/protocol/fields';
import type { Documents } from '../sync/documents';
import type { Change } from '../sync/edit';

const linkRecord = z.looseObject({
  kind: z.literal('link'),
  title: z.string(),
  shares: z.enum(['text', 'file', 'item']).catch('item'),
  /** Removed once the link is known to have ended. */
  key: base64Of(KEY_BYTES).optional(),
  expiresAt: z.number(),
  guarded: z.boolean().optional(),
});

/**
 * What the owner keeps of a link, under the link's id. An item's link is kept in the item's vault, so that its title
 * and key leave a device when the vault does. The others are in the account vault.
 */
export type LinkRecord = z.infer<typeof linkRecord>;

export interface KeptLink {
  vaultId: string;
  recordId: string;
  base: LinkRecord;
}

export function keptLinks(documents: Documents): Map<string, KeptLink> {
  const kept = new Map<string, KeptLink>();
  for (const { id: vaultId } of documents.replicas())
    documents.forEach(vaultId, (document: Document, recordId) => {
      const base = document.kind === 'link' && linkRecord.safeParse(document).data;
      if (base) kept.set(recordId, { vaultId, recordId, base });
    });
  return kept;
}

export function markEnded(kept: KeptLink | undefined): Change[] {
  if (kept?.base.key === undefined) return [];
  const { key, ...next } = kept.base;
  return [{ ...kept, next }];
}
