import { base32crockford } from '@scure/base';
import { concat, equalBytes, type Bytes } from './bytes';
import { deriveBytes } from './hkdf';
import { context } from './purpose';
import { KEY_BYTES, Secret, type RecoveryKey } from './secret';

const CHECKSUM_BYTES = 3;
const CHARACTERS = ((KEY_BYTES + CHECKSUM_BYTES) * 8) / 5;

const checksumOf = async (key: RecoveryKey): Promise<Bytes> =>
  (await deriveBytes(key, context('recovery-checksum'))).subarray(0, CHECKSUM_BYTES);

export async function deriveRecoveryAuthKey(key: RecoveryKey): Promise<Secret<'recovery-auth'>> {
  return new Secret('recovery-auth', await deriveBytes(key, context('recovery-auth-key')));
}

/** Fourteen groups of four characters of Crockford's base32, ending in a checksum. */
export async function formatRecoveryKey(key: RecoveryKey): Promise<string> {
  return base32crockford.encode(concat([key.expose(), await checksumOf(key)])).replace(/(.{4})(?!$)/g, '$1-');
}

/** Forgives case, spaces, dashes, O for 0, and I or L for 1. Null means a typing mistake. */
export async function parseRecoveryKey(text: string): Promise<RecoveryKey | null> {
  const characters = text.replace(/[\s\p{Pd}]/gu, '');
  if (characters.length !== CHARACTERS || !/^[0-9a-tv-z]+$/i.test(characters)) return null;
  const bytes = base32crockford.decode(characters);
  const key = new Secret('recovery', bytes.subarray(0, KEY_BYTES));
  return equalBytes(await checksumOf(key), bytes.subarray(KEY_BYTES)) ? key : null;
}
