import type { CipherSuite } from 'hpke';
import { concat, type Bytes } from './bytes';
import { IntegrityError } from './errors';
import { context, FORMAT } from './purpose';
import { KEY_BYTES, Secret, type VaultKey } from './secret';
import { deriveGeneration } from './vault-key';

export const RECEIVING_KEY_BYTES = 1216;
const ENCAPSULATION_BYTES = 1120;
export const GRANT_BYTES = 1 + ENCAPSULATION_BYTES + KEY_BYTES + 16;

/** Which key of which vault is handed to whom. */
export interface GrantSubject {
  vaultId: string;
  memberId: string;
  generation: string;
}

let loaded: Promise<CipherSuite> | undefined;

/** Unlocking a known device needs no grant, so this loads on first use. Calling it early keeps that out of a wait. */
export function loadHpke(): Promise<CipherSuite> {
  loaded ??= import('./hpke-suite').then(({ loadSuite }) => loadSuite());
  loaded.catch(() => (loaded = undefined));
  return loaded;
}

const infoOf = ({ vaultId, memberId, generation }: GrantSubject): Bytes =>
  context('vault-key-grant', vaultId, memberId, generation);

export async function deriveReceivingKey(seed: Secret<'receiving-seed'>): Promise<Bytes> {
  const suite = await loadHpke();
  const { publicKey } = await suite.DeriveKeyPair(seed.expose());
  return new Uint8Array(await suite.SerializePublicKey(publicKey));
}

export async function wrapVaultKey(receivingKey: Bytes, subject: GrantSubject, key: VaultKey): Promise<Bytes> {
  const suite = await loadHpke();
  const recipient = await suite.DeserializePublicKey(receivingKey);
  const { encapsulatedSecret, ciphertext } = await suite.Seal(recipient, key.expose(), { info: infoOf(subject) });
  return concat([Uint8Array.of(FORMAT), encapsulatedSecret, ciphertext]);
}

/** Anyone can make a grant. It counts only if its key is the generation that the signed log names. */
export async function unwrapVaultKey(
  seed: Secret<'receiving-seed'>,
  subject: GrantSubject,
  grant: Bytes,
): Promise<VaultKey> {
  if (grant.length !== GRANT_BYTES || grant[0] !== FORMAT) throw new IntegrityError('The key grant is malformed.');
  const suite = await loadHpke();
  const split = 1 + ENCAPSULATION_BYTES;
  const bytes = await suite
    .Open(await suite.DeriveKeyPair(seed.expose()), grant.subarray(1, split), grant.subarray(split), {
      info: infoOf(subject),
    })
    .catch(() => {
      throw new IntegrityError('The key grant does not open.');
    });
  const key = new Secret('vault', bytes);
  if ((await deriveGeneration(key)) !== subject.generation) throw new IntegrityError('The grant holds another key.');
  return key;
}
