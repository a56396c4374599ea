import type { Bytes } from './bytes';
import { toHex } from './encoding';
import { openEnvelope, sealEnvelope } from './envelope';
import { deriveBytes, deriveCipherKey } from './hkdf';
import { context } from './purpose';
import type { AccountKey } from './secret';

/** Seals what a device stores for one account. A value opens only under the name that it was sealed for. */
export interface LocalCipher {
  /** Keeps this account's values apart from another's without saying whose they are. */
  namespace: string;
  seal(name: string, value: Bytes): Promise<Bytes>;
  open(name: string, sealed: Bytes): Promise<Bytes>;
}

export async function deriveLocalCipher(accountKey: AccountKey): Promise<LocalCipher> {
  const key = await deriveCipherKey(accountKey, context('local-key'));
  return {
    namespace: toHex((await deriveBytes(accountKey, context('local-name'))).subarray(0, 8)),
    seal: (name, value) => sealEnvelope(key, context('local-value', name), value),
    open: (name, sealed) => openEnvelope(key, context('local-value', name), sealed),
  };
}
