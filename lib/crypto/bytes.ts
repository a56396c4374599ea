export type Bytes = Uint8Array<ArrayBuffer>;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** For a short text in ASCII, filling an array takes a fraction of the time that `encode` takes to make one. */
export function utf8(text: string): Bytes {
  if (text.length > 4096) return encoder.encode(text);
  const bytes = new Uint8Array(text.length);
  return encoder.encodeInto(text, bytes).read === text.length ? bytes : encoder.encode(text);
}

export const fromUtf8 = (bytes: Uint8Array): string => decoder.decode(bytes);
export const randomBytes = (length: number): Bytes => crypto.getRandomValues(new Uint8Array(length));

export function concat(parts: readonly Uint8Array[]): Bytes {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

/** Takes the same time wherever two inputs of one length differ. */
export function equalBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  let difference = 0;
  for (let i = 0; i < a.length; i++) difference |= (a[i] as number) ^ (b[i] as number);
  return difference === 0;
}

/** All integers in stored formats are unsigned, 32 bits and big-endian. */
export function writeUint32(target: Uint8Array, offset: number, value: number): void {
  if (value >>> 0 !== value) throw new RangeError('The number does not fit in 32 bits.');
  target[offset] = value >>> 24;
  target[offset + 1] = value >>> 16;
  target[offset + 2] = value >>> 8;
  target[offset + 3] = value;
}

export function readUint32(source: Uint8Array, offset: number): number {
  if (offset + 4 > source.length) throw new RangeError('The data ends inside a number.');
  let value = 0;
  for (let i = offset; i < offset + 4; i++) value = value * 256 + (source[i] as number);
  return value;
}
