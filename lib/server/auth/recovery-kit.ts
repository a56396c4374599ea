import type { Bytes } from '@/lib/crypto/bytes';
import { fromBase64 } from '@/lib/crypto/encoding';
import { sha256 } from '@/lib/crypto/hash';
import type { Account } from '../db/generated/client';

/** The recovery key has 256 random bits, so a plain hash of its auth key leaves nothing to guess at. */
export const hashRecoveryAuthKey = (key: string): Promise<Bytes> => sha256(fromBase64(key));

export async function recoveryColumns(kit: {
  auth_key: string;
  wrapped_account_key: string;
}): Promise<Pick<Account, 'recoveryAuthHash' | 'recoveryWrappedKey'>> {
  return {
    recoveryAuthHash: await hashRecoveryAuthKey(kit.auth_key),
    recoveryWrappedKey: fromBase64(kit.wrapped_account_key),
  };
}
