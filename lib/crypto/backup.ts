import type { Bytes } from './bytes';
import { openEnvelope, sealEnvelope } from './envelope';
import { deriveCipherKey } from './hkdf';
import { derivePasswordKeys, type KdfParameters } from './password';
import { context } from './purpose';

/** A frame opens only at its own place in its own file, whose salt is random, so frames can't be swapped. */
export interface BackupCipher {
  seal(index: number, plaintext: Bytes): Promise<Bytes>;
  open(index: number, sealed: Bytes): Promise<Bytes>;
}

export async function deriveBackupCipher(password: string, kdf: KdfParameters): Promise<BackupCipher> {
  const { unlockKey } = await derivePasswordKeys(password, kdf);
  const key = await deriveCipherKey(unlockKey, context('backup-key'));
  return {
    seal: (index, plaintext) => sealEnvelope(key, context('backup-frame', index), plaintext),
    open: (index, sealed) => openEnvelope(key, context('backup-frame', index), sealed),
  };
}
