import { generateFillerWrap } from '@/lib/crypto/account-key';
import { concat, equalBytes, randomBytes, type Bytes } from '@/lib/crypto/bytes';
import { fromBase64, fromUuid, toBase64, toUuid } from '@/lib/crypto/encoding';
import type { Transaction } from '../db/client';
import type { SignIn } from '../db/generated/client';
import { openAtRest, sealAtRest } from '../keys/server-secrets';
import { AUTH_HASH_BYTES, hashAuthKey } from './auth-hash';

/** One password of a sign-in, and the account that it leads to. A sign-in always has two; the spare is filler. */
export interface Slot {
  authHash: Bytes;
  accountId: string;
  wrappedAccountKey: string;
}

export type Credentials = Pick<SignIn, 'id' | 'authSalt' | 'slots'>;

const sealSlot = (signInId: string, slot: Slot): Promise<Bytes> =>
  sealAtRest(
    'server-slot',
    signInId,
    concat([slot.authHash, fromUuid(slot.accountId), fromBase64(slot.wrappedAccountKey)]),
  );

function openSlots({ id, slots }: Credentials): Promise<Slot[]> {
  return Promise.all(
    slots.map(async (sealed) => {
      const bytes = await openAtRest('server-slot', id, sealed);
      return {
        authHash: bytes.subarray(0, AUTH_HASH_BYTES),
        accountId: toUuid(bytes.subarray(AUTH_HASH_BYTES)),
        wrappedAccountKey: toBase64(bytes.subarray(AUTH_HASH_BYTES + 16)),
      };
    }),
  );
}

export const generateFillerSlot = (): Slot => ({
  authHash: randomBytes(AUTH_HASH_BYTES),
  accountId: crypto.randomUUID(),
  wrappedAccountKey: toBase64(generateFillerWrap()),
});

/** The slot and a filler, in random order. */
export function sealWithFiller(signInId: string, slot: Slot): Promise<Bytes[]> {
  const slots = [slot, generateFillerSlot()];
  if ((randomBytes(1)[0] as number) & 1) slots.reverse();
  return Promise.all(slots.map((each) => sealSlot(signInId, each)));
}

/** The slot that the auth key opens. One hash serves both, so the time is the same whichever matches. */
export async function matchSlot(credentials: Credentials, authKey: string): Promise<Slot | undefined> {
  const [hash, slots] = await Promise.all([hashAuthKey(authKey, credentials.authSalt), openSlots(credentials)]);
  return slots.filter((slot) => equalBytes(slot.authHash, hash))[0];
}

/**
 * Locks the sign-in until the transaction ends, and says whether its passwords are still the ones that were checked.
 * Without it, a sign-in with the old password could land just after a change had ended all the others.
 */
export async function holdUnchanged(tx: Transaction, { id, slots }: Credentials): Promise<boolean> {
  await tx.$executeRaw`SELECT 1 FROM sign_ins WHERE id = ${id}::uuid FOR NO KEY UPDATE`;
  const now = await tx.signIn.findUnique({ where: { id }, select: { slots: true } });
  return now !== null && equalBytes(concat(now.slots), concat(slots));
}

/** Both slots are sealed afresh, so two dumps don't show which one is in use. */
export async function replaceSlot(tx: Transaction, credentials: Credentials, slot: Slot): Promise<void> {
  const slots = (await openSlots(credentials)).map((each) => (each.accountId === slot.accountId ? slot : each));
  await tx.signIn.update({
    where: { id: credentials.id },
    data: { slots: await Promise.all(slots.map((each) => sealSlot(credentials.id, each))) },
  });
}
