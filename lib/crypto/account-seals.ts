import type { AccountSecret } from './account-key';
import { writeUint32, type Bytes } from './bytes';
import { ENVELOPE_BYTES, openEnvelope, sealEnvelope } from './envelope';
import { deriveBytes, deriveCipherKey } from './hkdf';
import { pad, unpad } from './padding';
import { context } from './purpose';

/** Every spare has this size, whether it holds a decoy or filler. */
export const SPARE_BYTES = 256 * 1024;
export const SPARE_ROOM = SPARE_BYTES - ENVELOPE_BYTES - 4;

type Kept = 'spare' | 'earlier-keys';

async function seal(kind: Kept, { accountId, accountKey }: AccountSecret, padded: Bytes): Promise<Bytes> {
  return sealEnvelope(await deriveCipherKey(accountKey, context(`${kind}-key`)), context(kind, accountId), padded);
}

async function open(kind: Kept, { accountId, accountKey }: AccountSecret, sealed: Bytes): Promise<Bytes> {
  return unpad(
    await openEnvelope(await deriveCipherKey(accountKey, context(`${kind}-key`)), context(kind, accountId), sealed),
  );
}

/** `contents` has at most `SPARE_ROOM` bytes. */
export function sealSpare(decoy: AccountSecret, contents: Bytes): Promise<Bytes> {
  const padded = new Uint8Array(4 + SPARE_ROOM);
  writeUint32(padded, 0, contents.length);
  padded.set(contents, 4);
  return seal('spare', decoy, padded);
}

export const openSpare = (decoy: AccountSecret, sealed: Bytes): Promise<Bytes> => open('spare', decoy, sealed);
export const sealEarlierKeys = (account: AccountSecret, keys: Bytes): Promise<Bytes> =>
  seal('earlier-keys', account, pad(keys));
export const openEarlierKeys = (account: AccountSecret, sealed: Bytes): Promise<Bytes> =>
  open('earlier-keys', account, sealed);

/** What the server checks in place of the PIN. Without the account key it gives nothing to guess at. */
export const derivePinProof = ({ accountKey }: AccountSecret, pin: string): Promise<Bytes> =>
  deriveBytes(accountKey, context('pin-proof', pin));
