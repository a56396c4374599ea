import type { Bytes } from '@/lib/crypto/bytes';
import { fromBase64, isBase64, toBase64 } from '@/lib/crypto/encoding';

/** Takes either alphabet, with or without padding and line breaks. Undefined for anything else. */
export function bytesOf(value: unknown): Bytes | undefined {
  if (typeof value !== 'string') return undefined;
  const text = value.replace(/\s/g, '').replaceAll('-', '+').replaceAll('_', '/');
  const padded = text.padEnd(Math.ceil(text.length / 4) * 4, '=');
  return isBase64(padded) ? fromBase64(padded) : undefined;
}

export function toBase64Url(bytes: Uint8Array): string {
  return toBase64(bytes).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** Respells any base64 as unpadded base64url. */
export function base64UrlOf(value: unknown): string | undefined {
  const bytes = bytesOf(value);
  return bytes && toBase64Url(bytes);
}
