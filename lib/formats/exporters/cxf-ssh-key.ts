import { hex } from '@scure/base';
import { concat, readUint32, type Bytes } from '@/lib/crypto/bytes';
import { bytesOf } from '../importers/json/base64';
import { der, DER, ecToPkcs8, KEY_ALGORITHMS, toPkcs8, type KeyType } from '../importers/json/pkcs8';

const LONGEST_KEY = 16 * 1024;
const OPENSSH_MAGIC = 'openssh-key-v1\0';

/** Undefined for a key that is encrypted, damaged or of a kind that PKCS #8 lacks. */
export function sshKeyToPkcs8(text: string): Bytes | undefined {
  if (text.length > LONGEST_KEY) return undefined;
  const [, kind, body] =
    /^-----BEGIN ((?:RSA |OPENSSH )?)PRIVATE KEY-----([^-]+)-----END \1PRIVATE KEY-----$/.exec(text.trim()) ?? [];
  const bytes = bytesOf(body);
  if (!bytes) return undefined;
  if (kind === '') return bytes;
  if (kind === 'RSA ') return toPkcs8('ssh-rsa', bytes);
  try {
    return fromOpenSsh(bytes);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** Throws a RangeError where the data ends early. */
function reader(bytes: Uint8Array, at: number): () => Uint8Array {
  return () => {
    const start = at + 4;
    at = start + readUint32(bytes, at);
    if (at > bytes.length) throw new RangeError('The key ends inside a value.');
    return bytes.subarray(start, at);
  };
}

const ascii = (bytes: Uint8Array) => new TextDecoder().decode(bytes);

/** The layout is that of OpenSSH's PROTOCOL.key. */
function fromOpenSsh(bytes: Uint8Array): Bytes | undefined {
  const header = reader(bytes, OPENSSH_MAGIC.length);
  const [cipher, kdf, kdfOptions] = [header(), header(), header()];
  if (ascii(bytes.subarray(0, OPENSSH_MAGIC.length)) !== OPENSSH_MAGIC || ascii(cipher) !== 'none') return undefined;
  // After the three values and their lengths comes the number of keys.
  const keys = reader(bytes, OPENSSH_MAGIC.length + cipher.length + kdf.length + kdfOptions.length + 16);
  const [, privatePart] = [keys(), keys()];
  const next = reader(privatePart, 8);

  const type = ascii(next());
  if (!Object.hasOwn(KEY_ALGORITHMS, type)) return undefined;
  if (type === 'ssh-ed25519') {
    const [, pair] = [next(), next()];
    return pair.length === 64 ? toPkcs8(type, der(DER.octets, pair.subarray(0, 32))) : undefined;
  }
  if (type === 'ssh-rsa') {
    const [n, e, d, inverse, p, q] = [next(), next(), next(), next(), next(), next()];
    const exponent = (prime: Uint8Array) => toInteger(toBigInt(d) % (toBigInt(prime) - 1n));
    const parts = [Uint8Array.of(0), n, e, d, p, q, exponent(p), exponent(q), inverse];
    return toPkcs8(type, der(DER.sequence, ...parts.map((part) => der(DER.integer, part))));
  }
  const [, point, scalar] = [next(), next(), next()];
  const size = point.length >> 1;
  return ecToPkcs8(type as KeyType, concat([new Uint8Array(size), scalar]).subarray(-size), point);
}

const toBigInt = (bytes: Uint8Array) => BigInt(`0x0${hex.encode(bytes)}`);

/** Big-endian, with a leading zero only where the top bit would read as a sign. */
function toInteger(value: bigint): Uint8Array {
  const digits = value.toString(16);
  return hex.decode(digits.length % 2 ? `0${digits}` : /^[89a-f]/.test(digits) ? `00${digits}` : digits);
}
