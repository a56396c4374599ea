import { Lookalikes } from './lookalikes';

/** zxcvbn counts ten guesses for each character that is in no pattern, so eight never reach the score of 3. */
const ALWAYS_WEAK_LENGTH = 8;
/** With a sixth such character, even the likeliest pattern beside them takes 10⁸ guesses. */
const MOST_LOOSE_CHARACTERS = 5;
/** `rateStrength` judges a longer password by its beginning. */
const RATED_LENGTH = 40;
/** Months, colours and the like, whose words zxcvbn also matches in a row. */
const SERIES_LENGTH = 100;
const LONGEST_SERIES_WORD = 16;
const WORDS_AT_A_TIME = 2000;

type Graph = Record<string, (string | null)[]>;
type Span = (from: number, to: number) => boolean;

const reverse = (text: string): string => text.split('').reverse().join('');

function isPeriodic(text: string, from: number, to: number): boolean {
  for (let period = 1; period <= (to - from) / 2; period++) {
    let at = from + period;
    while (at < to && text[at] === text[at - period]) at++;
    if (at === to) return true;
  }
  return false;
}

function isSequence(text: string, from: number, to: number): boolean {
  const step = (at: number): number => text.charCodeAt(at + 1) - text.charCodeAt(at);
  for (let at = from + 1; at < to - 1; at++) if (step(at) !== step(from)) return false;
  return true;
}

/**
 * Settles most passwords in microseconds, where zxcvbn takes tens of milliseconds.
 *
 * zxcvbn charges 10⁸ guesses for cutting a password in three, so a weak one is at most two pieces: patterns, or one
 * pattern and a few loose characters. Each test here accepts all that the matcher of its kind does, and more.
 */
export class Sieve {
  readonly #words = new Set<string>();
  readonly #series = new Set<string>();
  readonly #neighbours = new Map<string, string>();

  private constructor(private readonly lookalikes: Lookalikes) {}

  /** `pause` is awaited between steps of a few milliseconds. */
  static async load(pause: () => Promise<void>): Promise<Sieve> {
    const [core, common, english] = await Promise.all([
      import('@zxcvbn-ts/core'),
      import('@zxcvbn-ts/language-common'),
      import('@zxcvbn-ts/language-en'),
    ]);
    const sieve = new Sieve(new Lookalikes(new core.Options().l33tTable));
    for (const graph of Object.values<Graph>(common.adjacencyGraphs))
      for (const [key, around] of Object.entries(graph))
        sieve.#neighbours.set(key, (sieve.#neighbours.get(key) ?? '') + around.join(''));
    for (const list of Object.values<string[]>({ ...common.dictionary, ...english.dictionary, own: ['strongroom'] }))
      for (let start = 0; start < list.length; start += WORDS_AT_A_TIME) {
        for (const word of list.slice(start, start + WORDS_AT_A_TIME)) {
          const folded = sieve.lookalikes.fold(word);
          sieve.#words.add(folded);
          if (list.length <= SERIES_LENGTH) sieve.#series.add(folded);
        }
        await pause();
      }
    return sieve;
  }

  /** Undefined where only zxcvbn can tell. */
  isWeak(password: string): boolean | undefined {
    const whole = password.normalize('NFKC');
    if (whole.length <= ALWAYS_WEAK_LENGTH) return true;
    const text = whole.length > RATED_LENGTH ? [...whole].slice(0, RATED_LENGTH).join('') : whole;
    const lower = text.toLowerCase();
    const spelled = this.lookalikes.spelledLetters(lower);
    if (lower.length !== text.length || spelled === Infinity) return undefined;

    const end = text.length;
    const isIn = this.#finder(lower, spelled > 0);
    const [isWord, isSeriesWord] = [isIn(this.#words), isIn(this.#series)];
    if (startsWithSeries(isSeriesWord, end) || startsWithSeries((from, to) => isSeriesWord(end - to, end - from), end))
      return undefined;
    const isPattern: Span = (from, to) =>
      isSequence(text, from, to) ||
      isPeriodic(text, from, to) ||
      this.#isWalk(text, from, to) ||
      (to - from <= 10 && /^\d[\d\s/\\_.-]+$/.test(text.slice(from, to))) ||
      isWord(from, to);

    if (isPattern(0, end)) return undefined;
    for (let cut = 1; cut < end; cut++) {
      const head = isPattern(0, cut);
      if (head && end - cut <= MOST_LOOSE_CHARACTERS) return undefined;
      if ((head || cut <= MOST_LOOSE_CHARACTERS) && isPattern(cut, end)) return undefined;
    }
    return false;
  }

  /** Finds a span among words: as it is, in disguise, or backwards. */
  #finder(lower: string, spelled: boolean): (words: Set<string>) => Span {
    const { lookalikes } = this;
    const folded = lookalikes.fold(lower);
    const [backwards, end] = [reverse(folded), folded.length];
    return (words) => (from, to) =>
      words.has(folded.slice(from, to)) ||
      words.has(backwards.slice(end - to, end - from)) ||
      (spelled && lookalikes.readings(lower.slice(from, to)).some((text) => words.has(lookalikes.fold(text))));
  }

  /** Across neighbouring keys of any keyboard. */
  #isWalk(text: string, from: number, to: number): boolean {
    for (let at = from + 1; at < to; at++)
      if (!this.#neighbours.get(text.charAt(at - 1))?.includes(text.charAt(at))) return false;
    return true;
  }
}

/** Two such words, with at most one character between them. */
function startsWithSeries(isWord: Span, end: number): boolean {
  const endsOf = (from: number): number[] => {
    const ends = [];
    for (let to = from + 2; to <= Math.min(end, from + LONGEST_SERIES_WORD); to++) if (isWord(from, to)) ends.push(to);
    return ends;
  };
  return endsOf(0).some((first) => endsOf(first).length + endsOf(first + 1).length > 0);
}
