import type { Entry } from './entry';

/** More changes than this are cheaper to sort in than to put in place one by one. */
const FEW = 16;

/** One order of the catalog, mended when it is next read. */
export class SortedEntries {
  #sorted: Entry[] = [];
  #removed: Entry[] = [];

  constructor(
    private readonly compare: (a: Entry, b: Entry) => number,
    private added: Entry[],
  ) {}

  add(entry: Entry): void {
    this.added.push(entry);
  }

  remove(entry: Entry): void {
    this.#removed.push(entry);
  }

  read(): readonly Entry[] {
    const added = this.added.filter((entry) => !entry.gone);
    if (added.length + this.#removed.length > FEW) {
      this.#sorted = this.#sorted
        .filter((entry) => !entry.gone)
        .concat(added)
        .sort(this.compare);
    } else {
      for (const entry of this.#removed) {
        const index = this.#sorted.indexOf(entry, this.#seek(entry));
        if (index >= 0) this.#sorted.splice(index, 1);
      }
      for (const entry of added) this.#sorted.splice(this.#seek(entry), 0, entry);
    }
    this.added = [];
    this.#removed = [];
    return this.#sorted;
  }

  #seek(entry: Entry): number {
    let [low, high] = [0, this.#sorted.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.compare(this.#sorted[middle] as Entry, entry) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
