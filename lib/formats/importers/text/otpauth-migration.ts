import { base32nopad, base64nopad } from '@scure/base';

/** One QR code of Google Authenticator's "Transfer accounts". */
export interface MigrationBatch {
  /** The same for all codes of one transfer. */
  id: string;
  /** From 0. */
  index: number;
  size: number;
  /** As `otpauth://` links; null for an account that has no secret. */
  links: (string | null)[];
}

/** A protocol buffer's fields by number: integers, and runs of bytes. */
type Message = Map<number, (bigint | Uint8Array)[]>;

const ALGORITHMS = ['SHA1', 'SHA1', 'SHA256', 'SHA512', 'MD5'];
const DIGITS = ['6', '6', '8', '7'];
const TYPES = ['totp', 'hotp', 'totp'];

/** Null if the link is damaged. */
export function readMigrationLink(link: string): MigrationBatch | null {
  try {
    // Not `URLSearchParams`, which would turn base64's plus signs into spaces.
    const data = decodeURIComponent(/[?&]data=([^&#]*)/.exec(link)?.[1] ?? '');
    const standard = data.replace(/[- ]/g, '+').replaceAll('_', '/').replaceAll('=', '');
    const payload = decodeMessage(base64nopad.decode(standard));
    const links = (payload.get(1) ?? []).map((account) => linkOf(decodeMessage(asBytes(account))));
    const [size, index] = [Number(integer(payload, 3)), Number(integer(payload, 4))];
    return links.length > 0 ? { id: String(integer(payload, 5)), index, size, links } : null;
  } catch {
    return null;
  }
}

/** A setting that isn't known is written as such, so that the link gives no code and never a wrong one. */
function linkOf(account: Message): string | null {
  const bytes = (field: number) => asBytes(account.get(field)?.at(-1) ?? new Uint8Array());
  const choice = (field: number, names: string[]) => names[Number(integer(account, field))] ?? 'unknown';
  const text = (field: number) => encodeURIComponent(new TextDecoder().decode(bytes(field)));
  if (bytes(1).length === 0) return null;

  const type = choice(6, TYPES);
  const query = [
    `secret=${base32nopad.encode(bytes(1))}`,
    text(3) && `issuer=${text(3)}`,
    `algorithm=${choice(4, ALGORITHMS)}`,
    `digits=${choice(5, DIGITS)}`,
    type === 'hotp' ? `counter=${integer(account, 7)}` : 'period=30',
  ];
  return `otpauth://${type}/${text(2)}?${query.filter(Boolean).join('&')}`;
}

function asBytes(value: bigint | Uint8Array): Uint8Array {
  if (typeof value === 'bigint') throw new RangeError('A number stands in place of bytes.');
  return value;
}

function integer(message: Message, field: number): bigint {
  const value = message.get(field)?.at(-1) ?? 0n;
  if (typeof value !== 'bigint') throw new RangeError('Bytes stand in place of a number.');
  return value;
}

function decodeMessage(bytes: Uint8Array): Message {
  let position = 0;
  function take(length: number): Uint8Array {
    if (length > bytes.length - position) throw new RangeError('The message is cut short.');
    return bytes.subarray(position, (position += length));
  }
  function varint(): bigint {
    let value = 0n;
    for (let shift = 0n; shift < 70n; shift += 7n) {
      const [byte = 0] = take(1);
      value |= BigInt(byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
    throw new RangeError('A number is too long.');
  }
  function valueOf(wireType: bigint): bigint | Uint8Array {
    if (wireType === 0n) return varint();
    if (wireType === 2n) return take(Number(varint()));
    if (wireType === 1n || wireType === 5n) return take(wireType === 1n ? 8 : 4);
    throw new RangeError('A field is of no known kind.');
  }

  const message: Message = new Map();
  while (position < bytes.length) {
    const tag = varint();
    const values = message.get(Number(tag >> 3n)) ?? [];
    values.push(valueOf(tag & 7n));
    message.set(Number(tag >> 3n), values);
  }
  return message;
}
