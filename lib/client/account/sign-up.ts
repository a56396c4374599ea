import { generateAccountSecret, wrapAccountKey, type AccountSecret } from '@/lib/crypto/account-key';
import { toBase64 } from '@/lib/crypto/encoding';
import { deriveReceivingKey } from '@/lib/crypto/grant';
import { generateIdentitySeeds, sealIdentity } from '@/lib/crypto/identity';
import { generateKdfParameters } from '@/lib/crypto/password';
import { deriveRecoveryAuthKey, formatRecoveryKey } from '@/lib/crypto/recovery-key';
import { Secret } from '@/lib/crypto/secret';
import { authApi } from '@/lib/protocol/api/auth';
import { call } from '../transport/call';
import { generateVault } from '../vaults/generate-vault';
import type { Device } from './device';
import { deriveIdentity } from './identity';
import { checkHint, checkNewPassword, deriveKeys, forServer } from './password-keys';
import { checkProfileFields } from './profile';
import { beginSession, type Session } from './session';

export interface SignUpForm {
  email: string;
  username?: string;
  hint?: string;
  password: string;
}

export interface RecoveryKit {
  /** For the user alone. */
  printed: string;
  stored: { auth_key: string; wrapped_account_key: string };
}

export async function generateRecoveryKit(secret: AccountSecret): Promise<RecoveryKit> {
  const key = Secret.generate('recovery');
  return {
    printed: await formatRecoveryKey(key),
    stored: {
      auth_key: forServer(await deriveRecoveryAuthKey(key)),
      wrapped_account_key: toBase64(await wrapAccountKey(key, secret)),
    },
  };
}

export async function signUp(device: Device, form: SignUpForm): Promise<{ session: Session; recoveryKey: string }> {
  const [email, username, hint] = [
    form.email.trim(),
    form.username?.trim() || undefined,
    form.hint?.trim() || undefined,
  ];
  checkProfileFields({ email, username, hint });
  await checkNewPassword(form.password, [email, username]);
  checkHint(hint, form.password);

  const { salt, memoryKib, passes } = generateKdfParameters();
  const kdf = { salt: toBase64(salt), memory_kib: memoryKib, passes };
  const keys = await deriveKeys(form.password, kdf);
  const secret = generateAccountSecret();
  const identity = await deriveIdentity(secret, generateIdentitySeeds());
  const kit = await generateRecoveryKit(secret);
  const answer = await call(device.server, authApi.register, {
    body: {
      email,
      username,
      hint,
      account_id: secret.accountId,
      kdf,
      auth_key: forServer(keys.authKey),
      wrapped_account_key: toBase64(await wrapAccountKey(keys.unlockKey, secret)),
      signing_key: toBase64(identity.keys.publicKey),
      receiving_key: toBase64(await deriveReceivingKey(identity.seeds.receiving)),
      sealed_identity: toBase64(await sealIdentity(secret, identity.seeds)),
      recovery: kit.stored,
      account_vault: await generateVault(identity, 'account', ''),
      first_vault: await generateVault(identity, 'password', 'Personal'),
      device: { name: device.name, cookie: device.cookie },
    },
  });
  return { session: await beginSession(device, kdf, secret, answer), recoveryKey: kit.printed };
}
