const SIGNATURES: [type: string, start: RegExp][] = [
  ['image/png', /^89504e470d0a1a0a/],
  ['image/jpeg', /^ffd8ff/],
  ['image/gif', /^474946383[79]61/],
  ['image/webp', /^52494646.{8}57454250/],
];

export const RASTER_TYPES = SIGNATURES.map(([type]) => type);
export const NOT_RASTER = 'A picture must be a PNG, JPEG, GIF or WebP file.';

/** The media type that the first 12 bytes tell. None of these formats can hold a script. */
export function rasterTypeOf(bytes: Uint8Array): string | undefined {
  const start = Array.from(bytes.subarray(0, 12), (byte) => byte.toString(16).padStart(2, '0')).join('');
  return SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
}
