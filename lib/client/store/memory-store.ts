import pLimit, { type LimitFunction } from 'p-limit';
import type { Bytes } from '@/lib/crypto/bytes';
import type { Entry, LocalStore } from './local-store';

/** Leaves nothing behind. */
export class MemoryStore implements LocalStore {
  readonly #values = new Map<string, Bytes>();
  readonly #locks = new Map<string, LimitFunction>();

  async get(name: string): Promise<Bytes | undefined> {
    return this.#values.get(name);
  }

  async list(prefix: string): Promise<string[]> {
    return [...this.#values.keys()].filter((name) => name.startsWith(prefix)).sort();
  }

  async put(entries: readonly Entry[]): Promise<void> {
    for (const [name, value] of entries) this.#values.set(name, value);
  }

  async remove(names: readonly string[]): Promise<void> {
    for (const name of names) this.#values.delete(name);
  }

  exclusive<T>(lock: string, work: () => Promise<T>): Promise<T> {
    const turn = this.#locks.get(lock) ?? pLimit(1);
    this.#locks.set(lock, turn);
    return turn(work);
  }
}
