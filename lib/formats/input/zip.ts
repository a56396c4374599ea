import { StrongroomError } from '@/lib/protocol/errors';
import { checkUnpacked, IMPORT_LIMITS } from '../limits';

export interface ZipMember {
  /** With `/` between folders. A folder's own entry ends in one. */
  path: string;
  /** Unpacked. No more than this is ever produced, whatever the data says. */
  size: number;
  /** Why it can't be unpacked, as the end of a sentence. */
  obstacle?: string;
  packed: Uint8Array;
  isStored: boolean;
  checksum: number;
}

/** Throws `unreadable_file` unless the member unpacks to its stated size and checksum. */
export type Unpack = (member: ZipMember) => Uint8Array;

const SIGNATURES = { local: 0x04034b50, central: 0x02014b50, end: 0x06054b50, end64: 0x06064b50, locator: 0x07064b50 };
const METHODS = { stored: 0, deflate: 8 };
const IN_ZIP64 = 0xffffffff;
const DEFLATE_BEST_RATIO = 1032;
/** One step can't unpack to more than 17 MB. */
const STEP_BYTES = 16 * 1024;
/** No deflate block takes this much input before it gives output. */
const LONGEST_SILENCE = 256 * 1024;

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && ['3,4', '5,6'].includes(`${bytes[2]},${bytes[3]}`);
}

function damaged(cause: string): never {
  throw new StrongroomError('unreadable_file', `The zip file is damaged: ${cause}. Export or download it again.`);
}

/** Little-endian numbers and slices that lie within the file. */
class Reader {
  constructor(readonly bytes: Uint8Array) {}

  slice(start: number, length: number): Uint8Array {
    if (start < 0 || start + length > this.bytes.length) damaged('it points outside itself');
    return this.bytes.subarray(start, start + length);
  }

  number(start: number, length: 2 | 4 | 8): number {
    return this.slice(start, length).reduceRight((sum, byte) => sum * 256 + byte, 0);
  }
}

/** Lists an archive without unpacking anything. Refuses one that is too large, or whose members share bytes. */
export function listZip(bytes: Uint8Array): ZipMember[] {
  const file = new Reader(bytes);
  const { count, start } = findDirectory(file);
  if (count > IMPORT_LIMITS.items)
    throw new StrongroomError(
      'too_large',
      `The zip file holds more than ${IMPORT_LIMITS.items.toLocaleString('en')} files.`,
    );

  const members: ZipMember[] = [];
  const spans: { from: number; to: number }[] = [];
  let total = 0;
  for (let at = start; members.length < count;) {
    if (file.number(at, 4) !== SIGNATURES.central) damaged('its list of files is broken');
    const nameLength = file.number(at + 28, 2);
    const extraLength = file.number(at + 30, 2);
    const widen = zip64Values(new Reader(file.slice(at + 46 + nameLength, extraLength)));
    const size = widen(file.number(at + 24, 4));
    const packedSize = widen(file.number(at + 20, 4));
    const from = widen(file.number(at + 42, 4));
    checkUnpacked((total += size));

    if (file.number(from, 4) !== SIGNATURES.local) damaged('a file is not where its list says');
    const data = from + 30 + file.number(from + 26, 2) + file.number(from + 28, 2);
    const method = file.number(at + 10, 2);
    members.push({
      path: pathOf(file.slice(at + 46, nameLength)),
      size,
      obstacle: obstacleOf(file.number(at + 8, 2), method),
      packed: file.slice(data, packedSize),
      isStored: method === METHODS.stored,
      checksum: file.number(at + 16, 4),
    });
    spans.push({ from, to: data + packedSize });
    at += 46 + nameLength + extraLength + file.number(at + 32, 2);
  }

  spans.sort((a, b) => a.from - b.from);
  if (spans.some(({ to }, index) => to > (spans[index + 1]?.from ?? start))) damaged('its files overlap');
  return members;
}

function findDirectory(file: Reader): { count: number; start: number } {
  // The end record is followed by a comment of up to 65,535 bytes.
  const last = file.bytes.length - 22;
  for (let at = last; at >= Math.max(0, last - 0xffff); at--) {
    if (file.bytes[at] !== 0x50 || file.number(at, 4) !== SIGNATURES.end) continue;
    if (at < 20 || file.number(at - 20, 4) !== SIGNATURES.locator)
      return { count: file.number(at + 10, 2), start: file.number(at + 16, 4) };
    const end64 = file.number(at - 12, 8);
    if (file.number(end64, 4) !== SIGNATURES.end64) damaged('its list of files is broken');
    return { count: file.number(end64 + 32, 8), start: file.number(end64 + 48, 8) };
  }
  return damaged('it is cut short');
}

/** Zip64 lists the numbers that didn't fit, in the order size, packed size, place. */
function zip64Values(extra: Reader): (narrow: number) => number {
  let taken = 0;
  return (narrow) => {
    if (narrow !== IN_ZIP64) return narrow;
    for (let at = 0; at + 4 <= extra.bytes.length; at += 4 + extra.number(at + 2, 2))
      if (extra.number(at, 2) === 1) return extra.number(at + 4 + 8 * taken++, 8);
    return narrow;
  };
}

/** Many tools write UTF-8 without flagging it. In an older code page, only a name's accents come out wrong. */
function pathOf(name: Uint8Array): string {
  const text = new TextDecoder().decode(name);
  return (text.includes('\uFFFD') ? new TextDecoder('latin1').decode(name) : text).replaceAll('\\', '/');
}

function obstacleOf(flags: number, method: number): string | undefined {
  if (flags & 1) return 'is encrypted by the zip program. Unpack it with its password first.';
  if (Object.values(METHODS).includes(method)) return undefined;
  return `is compressed with a method other than deflate (number ${method}). Unpack it first.`;
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++)
    crc = (crc >>> 8) ^ (CRC_TABLE[(crc ^ (bytes[at] as number)) & 0xff] as number);
  return ~crc >>> 0;
}

export async function loadUnpack(): Promise<Unpack> {
  const { Inflate } = await import('fflate');

  function inflate({ packed, size }: ZipMember): Uint8Array | undefined {
    if (size > packed.length * DEFLATE_BEST_RATIO) return undefined;
    const bytes = new Uint8Array(size);
    let filled = 0;
    let silence = 0;
    const stream = new Inflate((chunk) => {
      // This throws as soon as there is more than the stated size.
      bytes.set(chunk, filled);
      filled += chunk.length;
      if (chunk.length > 0) silence = 0;
    });
    try {
      for (let at = 0; at < packed.length; at += STEP_BYTES) {
        if ((silence += STEP_BYTES) > LONGEST_SILENCE) return undefined;
        stream.push(packed.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= packed.length);
      }
    } catch {
      return undefined;
    }
    return bytes.subarray(0, filled);
  }

  return (member) => {
    if (member.obstacle) throw new StrongroomError('unreadable_file', `The file ${member.obstacle}`);
    const bytes = member.isStored ? member.packed : inflate(member);
    if (bytes?.length === member.size && crc32(bytes) === member.checksum) return bytes;
    throw new StrongroomError(
      'unreadable_file',
      'The file is damaged: it does not unpack to its stated size and checksum.',
    );
  };
}
