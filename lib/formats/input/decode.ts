import { StrongroomError } from '@/lib/protocol/errors';

const SAMPLE_BYTES = 512;

/** What Windows-1252 has at 0x80 to 0x9F. Some Node releases decode that range as Latin-1. */
const WINDOWS_1252_EXTRAS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Returns a file's text without its byte-order mark, or null for a binary file. No byte is silently replaced. */
export function decodeText(bytes: Uint8Array, warn: (message: string) => void): string | null {
  const startsWith = (...mark: number[]) => mark.every((byte, index) => bytes[index] === byte);
  if (startsWith(0xff, 0xfe, 0, 0) || startsWith(0, 0, 0xfe, 0xff))
    throw new StrongroomError('unreadable_file', 'The file is in UTF-32. Save it as UTF-8 and try again.');
  if (startsWith(0xef, 0xbb, 0xbf)) return decode(bytes, 'utf-8') ?? damaged('UTF-8');
  if (startsWith(0xff, 0xfe)) return decode(bytes, 'utf-16le') ?? damaged('UTF-16');
  if (startsWith(0xfe, 0xff)) return decode(bytes, 'utf-16be') ?? damaged('UTF-16');

  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zerosAt = (parity: number) => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  // Without a mark, UTF-16 shows as a zero in one half of each ASCII character.
  if (odd > sample.length / 8 && even < odd / 8) return decode(bytes, 'utf-16le') ?? damaged('UTF-16');
  if (even > sample.length / 8 && odd < even / 8) return decode(bytes, 'utf-16be') ?? damaged('UTF-16');

  const text = decode(bytes, 'utf-8');
  if (text !== null) return text;
  if (even + odd > 0) return null;
  if (isMostlyUtf8(bytes)) damaged('UTF-8');
  warn(
    'The file is not in UTF-8 and was read as Windows-1252. Check passwords with accents or other special letters, ' +
      'or save the file as UTF-8 and import that.',
  );
  return new TextDecoder('windows-1252')
    .decode(bytes)
    .replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252_EXTRAS.charAt(control.charCodeAt(0) - 0x80));
}

function decode(bytes: Uint8Array, encoding: string): string | null {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/^\uFEFF+/, '');
  } catch {
    return null;
  }
}

/** Reading a UTF-8 file with a few bad bytes as Windows-1252 would garble all its good letters. */
function isMostlyUtf8(bytes: Uint8Array): boolean {
  const text = new TextDecoder().decode(bytes);
  let balance = 0;
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit > 0x7f) balance += unit === 0xfffd ? -1 : 1;
  }
  return balance >= 0;
}

function damaged(encoding: string): never {
  throw new StrongroomError('unreadable_file', `The file has bytes that are not valid ${encoding}. Export it again.`);
}
