import { hex } from '@scure/base';
import { concat, type Bytes } from '@/lib/crypto/bytes';

/** The DER of each key type's AlgorithmIdentifier. */
export const KEY_ALGORITHMS = {
  'ssh-rsa': '300d06092a864886f70d0101010500',
  'ssh-ed25519': '300506032b6570',
  'ecdsa-sha2-nistp256': '301306072a8648ce3d020106082a8648ce3d030107',
  'ecdsa-sha2-nistp384': '301006072a8648ce3d020106052b81040022',
  'ecdsa-sha2-nistp521': '301006072a8648ce3d020106052b81040023',
} as const;
export type KeyType = keyof typeof KEY_ALGORITHMS;

export const DER = { integer: 0x02, bits: 0x03, octets: 0x04, sequence: 0x30, publicKey: 0xa1 } as const;

/** One DER value of less than 64 KB. */
export function der(tag: number, ...parts: Uint8Array[]): Bytes {
  const content = concat(parts);
  const { length } = content;
  const size = length < 0x80 ? [length] : length < 0x100 ? [0x81, length] : [0x82, length >> 8, length & 0xff];
  return concat([Uint8Array.of(tag, ...size), content]);
}

export function toPkcs8(type: KeyType, privateKey: Uint8Array): Bytes {
  return der(
    DER.sequence,
    der(DER.integer, Uint8Array.of(0)),
    hex.decode(KEY_ALGORITHMS[type]),
    der(DER.octets, privateKey),
  );
}

/** `point` is uncompressed, and the scalar as long as one of its coordinates. */
export function ecToPkcs8(type: KeyType, scalar: Uint8Array, point: Uint8Array): Bytes {
  const publicKey = der(DER.publicKey, der(DER.bits, Uint8Array.of(0), point));
  return toPkcs8(type, der(DER.sequence, der(DER.integer, Uint8Array.of(1)), der(DER.octets, scalar), publicKey));
}

/** From the parts that JWK and COSE have. Undefined unless each has the length of P-256's. */
export function p256ToPkcs8(d?: Uint8Array, x?: Uint8Array, y?: Uint8Array): Bytes | undefined {
  if (d?.length !== 32 || x?.length !== 32 || y?.length !== 32) return undefined;
  return ecToPkcs8('ecdsa-sha2-nistp256', d, concat([Uint8Array.of(4), x, y]));
}

export function keyTypeOf(pkcs8: Uint8Array): KeyType | undefined {
  const start = hex.encode(pkcs8.subarray(0, 32));
  return (Object.keys(KEY_ALGORITHMS) as KeyType[]).find((type) => start.includes(KEY_ALGORITHMS[type]));
}
