import { argon2d, argon2id } from 'hash-wasm';
import { concat, type Bytes } from '@/lib/crypto/bytes';
import { sha256 } from '@/lib/crypto/hash';
import { StrongroomError } from '@/lib/protocol/errors';
import { checkCost } from '../limits';
import { readNumber } from './binary';
import { damaged, unsupported } from './errors';

export const AES_KDF = 'c9d9f39a628a4460bf740d08c18a4fea';
/** KeePassXC's own name for the same function. */
const AES_KDF_XC = '7c02bb8279a74ac0927d114a00648238';
const ARGON2D = 'ef636ddf8c29444b91f7a9a403e30a0c';
export const ARGON2ID = '9e298b1956db4773b23dfc3ec6f0a1e6';
export const ARGON2_VERSION = 0x13;

const ROUNDS_AT_ONCE = 65_536;
const REMEDY = 'save a copy with Argon2id as its key derivation';

/** Stretches the composite key. */
export type Kdf = (key: Bytes) => Promise<Bytes>;

/** Checks the settings and their cost. The parameters have the names that KDBX 4 gives them. */
export function kdfOf(id: string, parameters: Map<string, Bytes>): Kdf {
  const malformed = () => damaged('its key-derivation settings are malformed');
  const number = (name: string) => {
    const bytes = parameters.get(name);
    if (!bytes || bytes.length > 8) throw malformed();
    return readNumber(bytes);
  };
  const salt = parameters.get('S');

  if (id === AES_KDF || id === AES_KDF_XC) {
    const rounds = number('R');
    if (salt?.length !== 32) throw malformed();
    checkCost('aesRounds', rounds);
    return (key) => deriveWithAes(key, salt, rounds);
  }

  if (id !== ARGON2D && id !== ARGON2ID) throw unsupported('an unknown key derivation', REMEDY);
  if (number('V') !== ARGON2_VERSION || parameters.get('A')?.length) throw unsupported('a rare form of Argon2', REMEDY);
  const [memorySize, iterations, parallelism] = [Math.floor(number('M') / 1024), number('I'), number('P')];
  if (!salt || salt.length < 8 || iterations < 1 || parallelism < 1) throw malformed();
  checkCost('argon2Memory', Math.ceil(memorySize / 1024));
  checkCost('argon2Work', Math.ceil((memorySize * iterations) / 1024));
  checkCost('argon2Lanes', parallelism);
  if (memorySize < 8 * parallelism) throw malformed();

  const options = { salt, secret: parameters.get('K'), memorySize, iterations, parallelism, hashLength: 32 };
  const argon2 = id === ARGON2D ? argon2d : argon2id;
  return async (password) => {
    try {
      return new Uint8Array(await argon2({ ...options, password, outputType: 'binary' }));
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      throw new StrongroomError('too_large', 'This device has too little memory for the database’s key derivation.');
    }
  };
}

/** Encrypting a block again and again is CBC over zeros with that block as the IV, which WebCrypto does natively. */
async function deriveWithAes(key: Bytes, seed: Bytes, rounds: number): Promise<Bytes> {
  const aes = await crypto.subtle.importKey('raw', seed, 'AES-CBC', false, ['encrypt']);
  const zeros = new Uint8Array(16 * Math.min(rounds, ROUNDS_AT_ONCE));
  const transform = async (block: Bytes) => {
    for (let left = rounds; left > 0; left -= ROUNDS_AT_ONCE) {
      const length = 16 * Math.min(left, ROUNDS_AT_ONCE);
      const chain = await crypto.subtle.encrypt({ name: 'AES-CBC', iv: block }, aes, zeros.subarray(0, length));
      block = new Uint8Array(chain, length - 16, 16);
    }
    return block;
  };
  return sha256(concat(await Promise.all([transform(key.subarray(0, 16)), transform(key.subarray(16))])));
}
