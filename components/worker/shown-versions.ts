import type { Item } from '@/lib/items/item';
import { sameContent } from '@/lib/items/merge';
import { StrongroomError } from '@/lib/protocol/errors';

/** Each version that the page was shown, since an editor may still be open on any of them. */
export class ShownVersions {
  readonly #byId = new Map<string, Item[]>();

  /** The name by which the page refers to this version. */
  revisionOf(id: string, item: Item): string {
    const versions = this.#byId.get(id) ?? [];
    const last = versions.at(-1);
    if (!last || (last !== item && !sameContent(last, item))) this.#byId.set(id, [...versions, item]);
    return `${id}.${this.#byId.get(id)?.length}`;
  }

  at(id: string, revision: string): Item {
    const item = this.#byId.get(id)?.[Number(revision.split('.')[1]) - 1];
    if (!item) throw new StrongroomError('not_found', 'This item was opened before the vault locked. Open it again.');
    return item;
  }
}
