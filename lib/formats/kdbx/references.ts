import { LIMITS } from '@/lib/protocol/limits';
import { STANDARD_KEYS, type Entry, type Version } from './database';
import { SECRET_KEY } from './read-code';

const REFERENCE = String.raw`REF:([TUPANI])@([TUPANIO]):([^{}]+)`;
const OWN_FIELD = String.raw`S:([^{}]+)|(TITLE|USERNAME|PASSWORD|URL|NOTES)`;
const REFERENCES = new RegExp(String.raw`\{${REFERENCE}\}`, 'gi');
const PLACEHOLDERS = new RegExp(String.raw`\{(?:${REFERENCE}|${OWN_FIELD})\}`, 'gi');
const KEYS: Record<string, string> = { T: 'Title', U: 'UserName', P: 'Password', A: 'URL', N: 'Notes' };

/** As in KeePass. */
const MAX_DEPTH = 12;
/** Characters looked through for references that match only part of a value, in the whole file. */
const MAX_SEARCHED = 200_000_000;

export interface Resolved {
  value: string;
  /** Part of it came from a password or a protected value. */
  secret: boolean;
}

export function hasPlaceholder(text: string): boolean {
  return text.includes('{') && text.search(PLACEHOLDERS) >= 0;
}

/** Notes and custom fields often quote `{PASSWORD}` and the like as text, so only references count there. */
export function placeholdersIn(key: string): RegExp {
  return key !== 'Notes' && STANDARD_KEYS.includes(key) ? PLACEHOLDERS : REFERENCES;
}

/** Works out what KeePass would copy for a value that points to other values. */
export class References {
  readonly #indexes = new Map<string, Map<string, Entry | undefined>>();
  readonly #resolved = new Map<Version, Map<string, Resolved | undefined>>();
  #searched = 0;

  /** `count` sees the size of each value that is made. */
  constructor(
    private readonly entries: Entry[],
    private readonly count: (bytes: number) => void,
  ) {}

  /** Undefined if a reference leads nowhere, in a circle or to too much. */
  resolve(version: Version, key: string, depth = 0): Resolved | undefined {
    const text = version.strings.get(key);
    if (!text) return STANDARD_KEYS.includes(key) ? { value: '', secret: false } : undefined;
    const secret = depth > 0 && (text.protected || key === 'Password' || SECRET_KEY.test(key));
    if (text.literal || !text.value.includes('{')) return { value: text.value, secret };
    if (depth > MAX_DEPTH) return undefined;

    const known = this.#resolved.get(version) ?? new Map<string, Resolved | undefined>();
    this.#resolved.set(version, known);
    if (!known.has(key)) {
      known.set(key, undefined);
      known.set(key, this.#expand(version, key, text.value, depth));
    }
    const resolved = known.get(key);
    return resolved && { value: resolved.value, secret: secret || resolved.secret };
  }

  #expand(version: Version, key: string, text: string, depth: number): Resolved | undefined {
    let [value, secret, end] = ['', false, 0];
    for (const match of text.matchAll(placeholdersIn(key))) {
      const part = this.#follow(version, match, depth + 1);
      if (!part || value.length + part.value.length > LIMITS.itemBytes) return undefined;
      this.count(part.value.length);
      value += text.slice(end, match.index) + part.value;
      secret ||= part.secret;
      end = match.index + match[0].length;
    }
    return { value: value + text.slice(end), secret };
  }

  #follow(version: Version, match: RegExpMatchArray, depth: number): Resolved | undefined {
    const [, wanted, place, term, custom, standard] = match;
    if (!wanted || !place || !term) {
      const name = (custom ?? standard ?? '').toLowerCase();
      this.count(version.strings.size * 16);
      const key = [...STANDARD_KEYS, ...version.strings.keys()].find((one) => one.toLowerCase() === name);
      return key === undefined ? undefined : this.resolve(version, key, depth);
    }
    const target = this.#find(place.toUpperCase(), term.toLowerCase());
    const key = KEYS[wanted.toUpperCase()];
    return target && (key ? this.resolve(target, key, depth) : { value: target.id.toUpperCase(), secret: false });
  }

  /** KeePassXC matches a whole value, and KeePass a part of one. A part counts only if one entry alone has it. */
  #find(place: string, term: string): Entry | undefined {
    const index = this.#indexOf(place);
    if (index.has(term) || place === 'I') return index.get(term);
    const found: Entry[] = [];
    for (const entry of this.entries) {
      const texts = searchable(entry, place);
      this.#searched += texts.reduce((sum, text) => sum + text.length, 16);
      if (this.#searched > MAX_SEARCHED) return undefined;
      if (texts.some((text) => text.includes(term) && !hasPlaceholder(text))) found.push(entry);
    }
    index.set(term, found.length === 1 ? found[0] : undefined);
    return index.get(term);
  }

  #indexOf(place: string): Map<string, Entry | undefined> {
    let index = this.#indexes.get(place);
    if (!index) {
      index = new Map();
      for (const entry of this.entries.toReversed())
        for (const text of searchable(entry, place)) index.set(text, entry);
      this.#indexes.set(place, index);
    }
    return index;
  }
}

function searchable({ id, strings }: Entry, place: string): string[] {
  if (place === 'I') return [id];
  const key = KEYS[place];
  const keys = key ? [key] : [...strings.keys()].filter((one) => !STANDARD_KEYS.includes(one));
  return keys.map((one) => strings.get(one)?.value.toLowerCase() ?? '');
}
