import { deriveFiller, WRAPPED_ACCOUNT_KEY_BYTES } from '@/lib/crypto/account-key';
import { SPARE_BYTES } from '@/lib/crypto/account-seals';
import type { Bytes } from '@/lib/crypto/bytes';
import { toBase64 } from '@/lib/crypto/encoding';
import type { deviceApi } from '@/lib/protocol/api/devices';
import type { ResponseOf } from '@/lib/protocol/api/endpoint';
import { ownerOf, type Owner } from '../account/shared-settings';
import type { Caller } from '../auth/authenticate';
import { openSlots } from '../auth/slots';
import { db } from '../db/client';
import { deriveServerBytes } from '../keys/server-secrets';

// Each answer does the work of both cases, so that its time says nothing. A decoy never gets the main account's slot.

const fillerFor = async ({ fillerNonce }: Owner, length: number): Promise<Bytes> =>
  deriveFiller(await deriveServerBytes('server-filler', fillerNonce, length), length);

export async function getUnlockKeys({ accountId }: Caller): Promise<ResponseOf<typeof deviceApi.getUnlockKeys>> {
  const owner = await ownerOf(accountId);
  const other = (await openSlots(owner.signIn)).find((slot) => slot.accountId !== accountId);
  const filler = toBase64(await fillerFor(owner, WRAPPED_ACCOUNT_KEY_BYTES));
  const passkeys = await db().factor.findMany({ where: { accountId, wrappedKey: { not: null } } });
  return {
    email: owner.email,
    other_slot: owner.role === 'main' && other ? other.wrappedAccountKey : filler,
    passkeys: passkeys.flatMap(({ credentialId, wrappedKey }) =>
      credentialId && wrappedKey ? { id: credentialId, wrapped_account_key: toBase64(wrappedKey) } : [],
    ),
  };
}

export async function getSpare({ accountId }: Caller): Promise<Bytes> {
  const owner = await ownerOf(accountId);
  const [filler, kit] = await Promise.all([
    fillerFor(owner, SPARE_BYTES),
    db().decoyKit.findFirst({
      where: { account: { signInId: owner.signInId, role: 'decoy', id: { not: accountId } } },
    }),
  ]);
  return owner.role === 'main' && kit ? new Uint8Array(kit.spare) : filler;
}
