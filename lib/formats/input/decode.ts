import { StrongroomError } from '@/lib/protocol/errors';

const SAMPLE_BYTES = 512;

/** What Windows-1252 has at 0x80 to 0x9F. Some Node releases decode that range as Latin-1. */
const WINDOWS_1252_EXTRAS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

const XML_DECLARATION = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]{1,40})["']/;

export interface DecodeOptions {
  /** The user's choice for text that is not Unicode. It goes before what an XML declaration says. */
  encoding?: string;
  /** Told which encoding was used, if it was not a Unicode one. */
  onEncoding?: (encoding: string) => void;
}

/** Returns a file's text without its byte-order mark, or null for a binary file. No byte is silently replaced. */
export function decodeText(
  bytes: Uint8Array,
  warn: (message: string) => void,
  options: DecodeOptions = {},
): string | null {
  const chosen = options.encoding ? encodingNamed(options.encoding) : undefined;
  const unicode = markedEncoding(bytes) ?? (chosen?.startsWith('utf-16') ? chosen : unmarkedUtf16(bytes));
  if (unicode) return decode(bytes, unicode) ?? damaged(unicode);

  const named = chosen ?? declaredEncoding(bytes);
  // ISO-2022-JP has only ASCII bytes, so it would pass for UTF-8.
  const utf8 = named === 'iso-2022-jp' ? null : decode(bytes, 'utf-8');
  if (utf8 !== null) {
    if (named && named !== 'utf-8' && utf8.length < bytes.length)
      warn(`The file is valid UTF-8, and was read as that and not as ${named}.`);
    return utf8;
  }
  if (bytes.subarray(0, SAMPLE_BYTES).includes(0)) return null;

  if (!named) {
    if (isMostlyUtf8(bytes)) damaged('utf-8');
    warn(
      'The file is not in UTF-8 and was read as Windows-1252. Check passwords with accents or other special letters. ' +
        'If they are wrong, choose the file’s encoding.',
    );
  }
  const encoding = named ?? 'windows-1252';
  const text = decode(bytes, encoding) ?? damaged(encoding);
  options.onEncoding?.(encoding);
  if (encoding !== 'windows-1252') return text;
  return text.replace(/[\x80-\x9f]/g, (control) => WINDOWS_1252_EXTRAS.charAt(control.charCodeAt(0) - 0x80));
}

function markedEncoding(bytes: Uint8Array): string | undefined {
  const startsWith = (...mark: number[]) => mark.every((byte, index) => bytes[index] === byte);
  if (startsWith(0xff, 0xfe, 0, 0) || startsWith(0, 0, 0xfe, 0xff))
    throw new StrongroomError('unreadable_file', 'The file is in UTF-32. Save it as UTF-8 and try again.');
  if (startsWith(0xef, 0xbb, 0xbf)) return 'utf-8';
  if (startsWith(0xff, 0xfe)) return 'utf-16le';
  return startsWith(0xfe, 0xff) ? 'utf-16be' : undefined;
}

/** Without a mark, UTF-16 shows as a zero in one half of each ASCII character. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  if (bytes.subarray(0, 12).every((byte) => byte >= 0x20 && byte < 0x7f)) return undefined;
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zerosAt = (parity: number) => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (odd > sample.length / 8 && even < odd / 8) return 'utf-16le';
  return even > sample.length / 8 && odd < even / 8 ? 'utf-16be' : undefined;
}

/** An editor leaves a Unicode declaration in place when it saves in a code page, so that one says nothing. */
function declaredEncoding(bytes: Uint8Array): string | undefined {
  const label = XML_DECLARATION.exec(String.fromCharCode(...bytes.subarray(0, SAMPLE_BYTES)))?.[1];
  return label && !/^(?:utf|ucs|unicode)/i.test(label) ? encodingNamed(label) : undefined;
}

function encodingNamed(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    const message = `The encoding “${label.slice(0, 40)}” is not known. Name one such as windows-1251 or shift_jis.`;
    throw new StrongroomError('unreadable_file', message);
  }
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
  const name = encoding.replace(/^utf-(8|16).*/, 'UTF-$1');
  const message = `The file has bytes that are not valid ${name}. Export it again, or choose its encoding.`;
  throw new StrongroomError('unreadable_file', message);
}
