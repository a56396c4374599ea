import { concat, type Bytes } from '@/lib/crypto/bytes';
import { sha256 } from '@/lib/crypto/hash';
import { writeNumber } from './binary';

export interface FileKeys {
  cipherKey: Bytes;
  /** These two are for KDBX 4. */
  headerMac(header: Bytes): Promise<Bytes>;
  blockMac(index: number, block: Uint8Array): Promise<Bytes>;
}

export async function sha512(data: Bytes): Promise<Bytes> {
  return new Uint8Array(await crypto.subtle.digest('SHA-512', data));
}

/** `stretched` is the composite key after the file's key derivation. */
export async function deriveFileKeys(masterSeed: Bytes, stretched: Bytes): Promise<FileKeys> {
  const macSeed = await sha512(concat([masterSeed, stretched, Uint8Array.of(1)]));
  const mac = async (index: Bytes, data: Bytes) => {
    const raw = await sha512(concat([index, macSeed]));
    const key = await crypto.subtle.importKey('raw', raw, { name: 'HMAC', hash: 'SHA-256' }, false, ['sign']);
    return new Uint8Array(await crypto.subtle.sign('HMAC', key, data));
  };
  return {
    cipherKey: await sha256(concat([masterSeed, stretched])),
    headerMac: (header) => mac(new Uint8Array(8).fill(0xff), header),
    blockMac(index, block) {
      const counter = writeNumber(index, 8);
      return mac(counter, concat([counter, writeNumber(block.length, 4), block]));
    },
  };
}
