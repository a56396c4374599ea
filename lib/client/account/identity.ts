import type { AccountSecret } from '@/lib/crypto/account-key';
import type { IdentitySeeds } from '@/lib/crypto/identity';
import { deriveSigningKeyPair, type SigningKeyPair } from '@/lib/crypto/signature';

/** The unlocked account as a member of vaults. */
export interface Identity {
  id: string;
  keys: SigningKeyPair;
  seeds: IdentitySeeds;
}

export async function deriveIdentity({ accountId }: AccountSecret, seeds: IdentitySeeds): Promise<Identity> {
  return { id: accountId, keys: await deriveSigningKeyPair(seeds.signing), seeds };
}
