/** Past this many, the readings of a text are too many to try. */
const MOST_SPELLED_LETTERS = 5;

/** What may stand for each letter, such as `4` for `a` or `|-|` for `h`. */
export class Lookalikes {
  /** For each character, one that stands for all those that it can be taken for, directly or through others. */
  readonly #classes = new Map<string, string>();
  readonly #spellings: [spelling: string, letter: string][] = [];

  constructor(table: Record<string, string[]>) {
    for (const [letter, substitutes] of Object.entries(table))
      for (const substitute of substitutes) {
        if (substitute.length > 1) this.#spellings.push([substitute, letter]);
        else this.#join(letter, substitute);
      }
  }

  /** A word and each of its disguises by single characters give the same text. */
  fold(text: string): string {
    let folded = '';
    for (let index = 0; index < text.length; index++) {
      const character = text.charAt(index);
      folded += this.#classes.get(character) ?? character;
    }
    return folded;
  }

  /** How often several characters may stand for one letter. */
  spelledLetters(text: string): number {
    let count = 0;
    for (const [spelling] of this.#spellings)
      for (let at = text.indexOf(spelling); at >= 0; at = text.indexOf(spelling, at + 1)) count++;
    return count > MOST_SPELLED_LETTERS ? Infinity : count;
  }

  /** The text with each choice of its spelled letters replaced. */
  readings(text: string, from = 0): string[] {
    const readings = [text];
    for (const [spelling, letter] of this.#spellings)
      for (let at = text.indexOf(spelling, from); at >= 0; at = text.indexOf(spelling, at + 1))
        readings.push(...this.readings(text.slice(0, at) + letter + text.slice(at + spelling.length), at + 1));
    return readings;
  }

  #join(a: string, b: string): void {
    const [kept, dropped] = [this.fold(a), this.fold(b)];
    for (const [character, standsFor] of this.#classes) if (standsFor === dropped) this.#classes.set(character, kept);
    this.#classes.set(a, kept).set(b, kept);
  }
}
