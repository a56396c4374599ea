import { generateFillerWrap } from '@/lib/crypto/account-key';
import { concat, equalBytes, randomBytes, type Bytes } from '@/lib/crypto/bytes';
import { fromBase64, fromUuid, toBase64, toUuid } from '@/lib/crypto/encoding';
import { StrongroomError } from '@/lib/protocol/errors';
import { lockSignIn } from '../account/shared-settings';
import type { Transaction } from '../db/client';
import type { Account, SignIn } from '../db/generated/client';
import { openAtRest, sealAtRest } from '../keys/server-secrets';
import { Counter, tooMany } from '../limits/counter';
import { AUTH_HASH_BYTES, hashAuthKey } from './auth-hash';

const CHANGES_PER_HOUR = 6;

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

export function openSlots({ id, slots }: Pick<Credentials, 'id' | 'slots'>): Promise<Slot[]> {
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

export async function slotOf(
  { authSalt }: Credentials,
  accountId: string,
  keys: { auth_key: string; wrapped_account_key: string },
): Promise<Slot> {
  return {
    authHash: await hashAuthKey(keys.auth_key, authSalt),
    accountId,
    wrappedAccountKey: keys.wrapped_account_key,
  };
}

/** The slot that the auth key opens. One hash serves both, so the time is the same whichever matches. */
export async function matchSlot(credentials: Credentials, authKey: string, onlyOf?: string): Promise<Slot | undefined> {
  const [hash, slots] = await Promise.all([hashAuthKey(authKey, credentials.authSalt), openSlots(credentials)]);
  return slots.filter((slot) => equalBytes(slot.authHash, hash) && (onlyOf ?? slot.accountId) === slot.accountId)[0];
}

/**
 * Locks the sign-in until the transaction ends, and says whether the account's password is still the one that was
 * checked. Without it, a sign-in with the old password could land just after a change had ended all the others. The
 * other slot doesn't count, or a decoy could keep the main account out by changing its own.
 */
export async function holdUnchanged(tx: Transaction, checked: Credentials, accountId: string): Promise<boolean> {
  await lockSignIn(tx, checked.id);
  const now = await tx.signIn.findUnique({ where: { id: checked.id }, select: { id: true, slots: true } });
  const [was, is] = await Promise.all(
    [checked, now].map(async (one) => one && (await openSlots(one)).find((slot) => slot.accountId === accountId)),
  );
  return Boolean(was && is && equalBytes(was.authHash, is.authHash) && was.wrappedAccountKey === is.wrappedAccountKey);
}

/** A password that the other slot has is refused, which would let a decoy test guesses at the master password. */
export async function limitPasswordChanges(accountId: string, by: 'password' | 'kit'): Promise<void> {
  const { count, secondsLeft } = await new Counter('password-changes', by, accountId).add(3600);
  if (count > CHANGES_PER_HOUR) throw tooMany('The master password has been changed too often.', secondsLeft);
}

/** The caller has locked the sign-in. Both slots are sealed afresh, so two dumps don't show which one is in use. */
export async function editSlots(tx: Transaction, id: string, edit: (slot: Slot) => Slot): Promise<void> {
  const [first, second] = (await openSlots(await tx.signIn.findUniqueOrThrow({ where: { id } }))).map(edit) as [
    Slot,
    Slot,
  ];
  if (equalBytes(first.authHash, second.authHash))
    throw new StrongroomError('invalid_request', "That password can't be used. Choose another.");
  await tx.signIn.update({
    where: { id },
    data: { slots: await Promise.all([sealSlot(id, first), sealSlot(id, second)]) },
  });
}

/** Gives the account's slot another password, or another account. */
export const replaceSlot = (
  tx: Transaction,
  { id, signInId }: Pick<Account, 'id' | 'signInId'>,
  slot: Slot,
): Promise<void> => editSlots(tx, signInId, (each) => (each.accountId === id ? slot : each));
