import { isItem } from '@/lib/items/validate';
import { attachmentApi } from '@/lib/protocol/api/attachments';
import { hasCode } from '@/lib/protocol/errors';
import type { Change } from '../sync/edit';
import type { Connection } from '../transport/connection';

export interface LostAttachment {
  item: string;
  name: string;
}

/** For items that a device puts back: it keeps no copy of their files. */
export async function findLostAttachments(connection: Connection, changes: Change[]): Promise<LostAttachment[]> {
  const lost = [];
  for (const { next } of changes) {
    if (!isItem(next)) continue;
    for (const { id, name } of next.attachments ?? []) {
      const found = await connection
        .call(attachmentApi.getAttachment, { params: { aid: id } })
        .catch((error: unknown) => {
          if (!hasCode(error, 'not_found')) throw error;
        });
      if (!found?.complete) lost.push({ item: next.title, name });
    }
  }
  return lost;
}
