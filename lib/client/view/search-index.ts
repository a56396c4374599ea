import { searchTerms } from '@/lib/items/search';
import type { Entry } from './entry';

/** Searches one list of entries. A query that extends the last one looks only at what that one found. */
export class SearchIndex {
  #texts: string[] | undefined;
  /** Where each text's title ends. */
  #titleEnds = new Uint32Array();
  #elsewhere = new Uint32Array();
  #last: { terms: string[]; matches: Uint32Array } | undefined;

  constructor(readonly entries: readonly Entry[]) {}

  /** Works out each entry's text now rather than at the first keystroke. */
  prepare(): string[] {
    if (this.#texts) return this.#texts;
    const texts = this.entries.map((entry) => entry.text);
    [this.#titleEnds, this.#elsewhere] = [new Uint32Array(texts.length), new Uint32Array(texts.length)];
    // Without a line break the title is all of it, and -1 becomes the largest number.
    texts.forEach((text, place) => (this.#titleEnds[place] = text.indexOf('\n')));
    return (this.#texts = texts);
  }

  /** The places of the entries that hold every word. Those with the first word in their title come first. */
  search(query: string): Uint32Array | null {
    const terms = searchTerms(query);
    const [first, ...others] = terms;
    if (first === undefined) return null;
    const texts = this.prepare();
    const narrows = this.#last?.terms.every((earlier) => terms.some((term) => term.includes(earlier)));
    const candidates = narrows ? this.#last?.matches : undefined;
    const count = candidates?.length ?? texts.length;
    const [titleEnds, elsewhere] = [this.#titleEnds, this.#elsewhere];
    // The earlier matches are narrowed in place.
    const [matches, ranked] = [candidates ?? new Uint32Array(count), new Uint32Array(count)];
    let [found, inTitle] = [0, 0];
    for (let index = 0; index < count; index++) {
      const place = candidates ? (candidates[index] as number) : index;
      const text = texts[place] as string;
      const at = text.indexOf(first);
      if (at < 0 || (others.length > 0 && !includesAll(text, others))) continue;
      if (at < (titleEnds[place] as number)) ranked[inTitle++] = place;
      else elsewhere[found - inTitle] = place;
      matches[found++] = place;
    }
    this.#last = { terms, matches: matches.subarray(0, found) };
    ranked.set(elsewhere.subarray(0, found - inTitle), inTitle);
    return ranked.subarray(0, found);
  }
}

function includesAll(text: string, terms: string[]): boolean {
  for (const term of terms) if (!text.includes(term)) return false;
  return true;
}
