import type { Document } from '@/lib/items/document';
import type { Edit } from './edit';

interface Pending {
  edits: Edit[];
  /** The record as it will be once they are sent. */
  document: Document | undefined;
}

type Resolve = (vaultId: string, id: string, edits: Edit[]) => Document | undefined;

const NONE: ReadonlyMap<string, Pending> = new Map();

/** The unsent edits by record. After `reset` or `remove`, `refresh` works out the records that they touched. */
export class Overlay {
  #vaults = new Map<string, Map<string, Pending>>();
  /** How many there are. */
  edits = 0;

  constructor(private readonly resolve: Resolve) {}

  of(vaultId: string): ReadonlyMap<string, Pending> {
    return this.#vaults.get(vaultId) ?? NONE;
  }

  get(vaultId: string, id: string): Pending | undefined {
    return this.#vaults.get(vaultId)?.get(id);
  }

  reset(edits: Edit[]): void {
    const before = this.#vaults;
    this.#vaults = new Map();
    this.edits = edits.length;
    for (const edit of edits) {
      const { vaultId, recordId } = edit;
      const records = this.#vaults.get(vaultId) ?? new Map<string, Pending>();
      const pending = records.get(recordId) ?? { edits: [], document: before.get(vaultId)?.get(recordId)?.document };
      pending.edits.push(edit);
      this.#vaults.set(vaultId, records.set(recordId, pending));
    }
  }

  remove(edits: Edit[]): void {
    for (const edit of edits) {
      const pending = this.get(edit.vaultId, edit.recordId);
      if (!pending?.edits.includes(edit)) continue;
      this.edits--;
      pending.edits = pending.edits.filter((other) => other !== edit);
      if (pending.edits.length === 0) this.#vaults.get(edit.vaultId)?.delete(edit.recordId);
    }
  }

  refresh(vaultId: string, ids: Iterable<string> | null): void {
    const records = this.of(vaultId);
    if (records.size === 0) return;
    for (const id of ids ?? records.keys()) {
      const pending = records.get(id);
      if (pending) pending.document = this.resolve(vaultId, id, pending.edits);
    }
  }
}
