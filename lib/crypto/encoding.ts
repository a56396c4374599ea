import type { Bytes } from './bytes';

interface NativeBase64 {
  fromBase64?: (text: string) => Bytes;
  prototype: { toBase64?: (this: Uint8Array) => string };
}

// Sync moves tens of megabytes through these, so each takes the platform's own codec where there is one.
const native = Uint8Array as unknown as NativeBase64;
const NodeBuffer = (globalThis as { Buffer?: typeof Buffer }).Buffer;

export function toBase64(bytes: Uint8Array): string {
  if (native.prototype.toBase64) return native.prototype.toBase64.call(bytes);
  if (NodeBuffer) return NodeBuffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64');
  let binary = '';
  for (let i = 0; i < bytes.length; i += 0x2000) binary += String.fromCharCode(...bytes.subarray(i, i + 0x2000));
  return btoa(binary);
}

/** For text that `isBase64` accepted. */
export function fromBase64(text: string): Bytes {
  if (native.fromBase64) return native.fromBase64(text);
  if (NodeBuffer) return new Uint8Array(NodeBuffer.from(text, 'base64'));
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/** Standard alphabet, padded. The pattern has no repeated group, which would overflow the stack on megabytes. */
export const isBase64 = (text: string): boolean => text.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(text);

export const base64Length = (text: string): number =>
  (text.length / 4) * 3 - (text.endsWith('==') ? 2 : text.endsWith('=') ? 1 : 0);

const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

export const toHex = (bytes: Uint8Array): string => Array.from(bytes, (byte) => HEX[byte]).join('');

const DIGITS = Array.from('0123456789abcdef', (digit) => digit.charCodeAt(0));
/** Where each byte's two digits stand in a UUID. */
const PLACES = [0, 2, 4, 6, 9, 11, 14, 16, 19, 21, 24, 26, 28, 30, 32, 34];
const codes = Array<number>(36).fill('-'.charCodeAt(0));

/** Writes the first 16 bytes as a lower-case UUID. It is made in one piece, since it will be the key of a map. */
export function toUuid(bytes: Uint8Array): string {
  for (let i = 0; i < 16; i++) {
    codes[PLACES[i] as number] = DIGITS[(bytes[i] as number) >> 4] as number;
    codes[(PLACES[i] as number) + 1] = DIGITS[(bytes[i] as number) & 15] as number;
  }
  return String.fromCharCode(...codes);
}

const digitAt = (text: string, place: number): number => {
  const code = text.charCodeAt(place);
  return code < 97 ? code - 48 : code - 87;
};

export function fromUuid(uuid: string): Bytes {
  if (!/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(uuid)) throw new RangeError('Not a lower-case UUID.');
  const bytes = new Uint8Array(16);
  for (let i = 0; i < 16; i++)
    bytes[i] = 16 * digitAt(uuid, PLACES[i] as number) + digitAt(uuid, (PLACES[i] as number) + 1);
  return bytes;
}
