import { generateAccountSecret, wrapAccountKey, type AccountSecret } from '@/lib/crypto/account-key';
import { toBase64 } from '@/lib/crypto/encoding';
import { deriveReceivingKey } from '@/lib/crypto/grant';
import { generateIdentitySeeds, sealIdentity } from '@/lib/crypto/identity';
import { generateKdfParameters } from '@/lib/crypto/password';
import { deriveRecoveryAuthKey, formatRecoveryKey } from '@/lib/crypto/recovery-key';
import { Secret } from '@/lib/crypto/secret';
import { authApi, type NewAccount } from '@/lib/protocol/api/auth';
import { generateVault } from '../vaults/generate-vault';
import { describeDevice, type Device } from './device';
import { callAs } from './device-token';
import { deriveIdentity, type Identity } from './identity';
import { checkHint, checkNewPassword, forServer, slotFor } from './password-keys';
import { checkProfileFields } from './profile';
import { beginSession, type Session } from './session';

export interface SignUpForm {
  email: string;
  username?: string;
  hint?: string;
  password: string;
  /** The token of an invitation, or of a link that proves the address. */
  invitation?: string;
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

/** A new account's keys, kit and first vaults, and what the server needs of them. */
export async function generateAccount(): Promise<{ secret: AccountSecret; recoveryKey: string; keys: NewAccount }> {
  const secret = generateAccountSecret();
  const identity = await deriveIdentity(secret, generateIdentitySeeds());
  const kit = await generateRecoveryKit(secret);
  const keys = {
    account_id: secret.accountId,
    ...(await publishIdentity(secret, identity)),
    recovery: kit.stored,
    account_vault: await generateVault(identity, 'account', ''),
    first_vault: await generateVault(identity, 'password', 'Personal'),
  };
  return { secret, recoveryKey: kit.printed, keys };
}

export async function publishIdentity(
  secret: AccountSecret,
  { keys, seeds }: Identity,
): Promise<Pick<NewAccount, 'signing_key' | 'receiving_key' | 'sealed_identity'>> {
  return {
    signing_key: toBase64(keys.publicKey),
    receiving_key: toBase64(await deriveReceivingKey(seeds.receiving)),
    sealed_identity: toBase64(await sealIdentity(secret, seeds)),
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
  const { secret, recoveryKey, keys } = await generateAccount();
  const slot = await slotFor(form.password, kdf, secret);
  const answer = await callAs(device, authApi.register, {
    body: { email, username, hint, invitation: form.invitation, kdf, ...slot, ...keys, device: describeDevice(device) },
  });
  return { session: await beginSession(device, secret, { ...answer, ...slot, kdf }), recoveryKey };
}
