import { concat, type Bytes } from '@/lib/crypto/bytes';
import { fromBase64, isBase64 } from '@/lib/crypto/encoding';
import { damaged } from './errors';

/** Reads from bytes that may come in chunks. Nothing is allocated for a length until that much has arrived. */
export class ByteReader {
  readonly #chunks: Iterator<Uint8Array>;
  #head: Uint8Array = new Uint8Array();
  position = 0;

  constructor(chunks: Iterable<Uint8Array>) {
    this.#chunks = chunks[Symbol.iterator]();
  }

  take(length: number): Bytes {
    const parts: Uint8Array[] = [];
    let missing = length;
    while (missing > this.#head.length) {
      if (this.#head.length > 0) parts.push(this.#head);
      missing -= this.#head.length;
      const next = this.#chunks.next();
      if (next.done) throw damaged('it ends too early');
      this.#head = next.value;
    }
    const last = this.#head.subarray(0, missing) as Bytes;
    this.#head = this.#head.subarray(missing);
    this.position += length;
    return parts.length === 0 ? last : concat([...parts, last]);
  }

  number(size: number): number {
    return readNumber(this.take(size));
  }

  *rest(): Generator<Uint8Array> {
    yield this.#head;
    for (let next = this.#chunks.next(); !next.done; next = this.#chunks.next()) yield next.value;
  }
}

/** Numbers in KDBX are little-endian. */
export function readNumber(bytes: Uint8Array): number {
  return bytes.reduceRight((sum, byte) => sum * 256 + byte, 0);
}

export function writeNumber(value: number, size: number): Bytes {
  return new Uint8Array(size).map((_, place) => Math.floor(value / 256 ** place) % 256);
}

/** Allows line breaks and missing padding. Undefined for anything else that is not base64. */
export function readBase64(text: string): Bytes | undefined {
  const bare = text.replace(/\s/g, '');
  const padded = bare.padEnd(Math.ceil(bare.length / 4) * 4, '=');
  return isBase64(padded) ? fromBase64(padded) : undefined;
}

export function readHex(text: string): Bytes | undefined {
  const bare = text.replace(/\s/g, '');
  if (bare.length % 2 !== 0 || /[^0-9a-f]/i.test(bare)) return undefined;
  return new Uint8Array(bare.length / 2).map((_, at) => parseInt(bare.slice(2 * at, 2 * at + 2), 16));
}
