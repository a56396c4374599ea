import pLimit from 'p-limit';
import { randomBytes } from '@/lib/crypto/bytes';
import { toHex } from '@/lib/crypto/encoding';
import { IntegrityError } from '@/lib/crypto/errors';
import { LIMITS } from '@/lib/protocol/limits';
import type { Entry, LocalStore } from '../store/local-store';
import { decodeJson, encodeJson, isAccountValue } from '../store/sealed-store';
import type { Edit } from './edit';

export const OUTBOX = 'outbox.';
const padded = (number: number): string => String(number).padStart(10, '0');

/** Edits that were saved together, as one value of the store. Names sort in the order of saving. */
export interface Batch {
  name: string;
  edits: Edit[];
  /** Batches that the server must have first: the copies, where this one removes the originals. */
  after: string[];
}

/** Without the ending that a partly sent batch has. */
export const baseNameOf = (name: string): string => name.split('.', 3).join('.');

/** For the account that the device is signed in to, and without its key. */
export async function holdsUnsentEdits(unsealed: LocalStore): Promise<boolean> {
  return (await unsealed.list('')).some((name) => isAccountValue(name, OUTBOX));
}

/** The edits that are safe on this device and not yet known to be in a saved, verified state. */
export class Outbox {
  #batches: Batch[] = [];
  /** Edits, and whole batches, that the verified state in memory has taken in. They leave the store once that state is saved. */
  readonly #sent = new WeakSet<Edit | Batch>();
  readonly #adding = pLimit(1);
  /** Stored batches that won't open. They are left in place. */
  damaged = 0;

  constructor(private readonly store: LocalStore) {}

  /** As they are stored. */
  get batches(): readonly Batch[] {
    return this.#batches;
  }

  /** Oldest first. */
  unsent(): Edit[] {
    return this.#batches.flatMap((batch) => batch.edits.filter((edit) => !this.#sent.has(edit)));
  }

  /** A vault's unsent edits in order, up to the first that has to wait for another vault. */
  *sendable(vaultId: string): Generator<Edit> {
    for (const batch of this.#batches) {
      if (this.#isSent(batch)) continue;
      const edits = batch.edits.filter((edit) => edit.vaultId === vaultId && !this.#sent.has(edit));
      if (edits.length === 0) continue;
      if (
        this.#batches.some((other) => batch.after.some((name) => other.name.startsWith(name)) && !this.#isSent(other))
      )
        return;
      yield* edits;
    }
  }

  /** Each stage waits for the one before it; `first` puts them ahead of all others. Resolves once they are durable. */
  add(stages: readonly Edit[][], first = false): Promise<void> {
    return this.#adding(async () => {
      const last = (await this.store.list(OUTBOX)).at(-1);
      const position = Math.max(...[last, this.#batches.at(-1)?.name].map((name) => Number(name?.split('.')[1] ?? 0)));
      const random = toHex(randomBytes(6));
      const added: Batch[] = [];
      for (const edits of stages) {
        const after = added.map(({ name }) => name);
        for (let start = 0; start < edits.length; start += LIMITS.recordsPerWrite) {
          const name = `${OUTBOX}${padded(first ? 0 : position + 1)}.${random}-${padded(added.length)}`;
          added.push({ name, after, edits: edits.slice(start, start + LIMITS.recordsPerWrite) });
        }
      }
      await this.#write(added);
      this.#insert(added);
    });
  }

  /** For a store that has lost them. */
  rewrite(): Promise<void> {
    return this.#adding(() => this.#write(this.#batches));
  }

  markSent(edits: Iterable<Edit>): void {
    for (const edit of edits) this.#sent.add(edit);
  }

  /** For when the state that took them in is thrown away unsaved. Sending one again is harmless. */
  unmarkSent(vaultId: string): void {
    for (const batch of this.#batches) {
      this.#sent.delete(batch);
      for (const edit of batch.edits) if (edit.vaultId === vaultId) this.#sent.delete(edit);
    }
  }

  /**
   * Call it only after the verified state is saved. The rest of a batch that is partly sent gets a longer name, by
   * which other tabs notice. Says whether it removed any.
   */
  async removeSent(): Promise<boolean> {
    const touched = this.#batches.filter(
      (batch) => this.#isSent(batch) || batch.edits.some((edit) => this.#sent.has(edit)),
    );
    if (touched.length === 0) return false;
    const rests = touched
      .filter((batch) => !this.#isSent(batch))
      .map(({ name, after, edits }) => {
        const rest = edits.filter((edit) => !this.#sent.has(edit));
        return { name: `${baseNameOf(name)}.${rest.length}`, after, edits: rest };
      });
    if (rests.length > 0) await this.#write(rests);
    await this.store.remove(
      touched.map(({ name }) => name).filter((name) => !rests.some((rest) => rest.name === name)),
    );
    this.#batches = this.#batches.filter((batch) => !touched.includes(batch));
    this.#insert(rests);
    return true;
  }

  /** Reads what other tabs or processes added and sent. The returned function takes it over, and names what differs. */
  async read(): Promise<() => Edit[]> {
    const known = new Set(this.#batches.map(({ name }) => name));
    const stored = new Set(await this.store.list(OUTBOX));
    let damaged = 0;
    const loading = [...stored]
      .filter((name) => !known.has(name))
      .map(async (name) => {
        const bytes = await this.store.get(name).catch((error: unknown) => {
          if (!(error instanceof IntegrityError)) throw error;
          damaged++;
        });
        return bytes ? [{ name, ...decodeJson<Omit<Batch, 'name'>>(bytes) }] : [];
      });
    const found = (await Promise.all(loading)).flat();
    return () => {
      const gone = this.#batches.filter(({ name }) => known.has(name) && !stored.has(name));
      this.#batches = this.#batches.filter((batch) => !gone.includes(batch));
      this.#insert(found);
      this.damaged = damaged;
      return [...gone, ...found].flatMap(({ edits }) => edits);
    };
  }

  #write(batches: Batch[]): Promise<void> {
    return this.store.put(batches.map(({ name, ...batch }): Entry => [name, encodeJson(batch)]));
  }

  #insert(batches: Batch[]): void {
    const fresh = batches.filter(({ name }) => !this.#batches.some((batch) => batch.name === name));
    this.#batches = [...this.#batches, ...fresh].sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  #isSent(batch: Batch): boolean {
    if (!this.#sent.has(batch) && batch.edits.every((edit) => this.#sent.has(edit))) this.#sent.add(batch);
    return this.#sent.has(batch);
  }
}
