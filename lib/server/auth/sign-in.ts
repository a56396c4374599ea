import { randomBytes } from '@/lib/crypto/bytes';
import { toBase64 } from '@/lib/crypto/encoding';
import { KDF_LEAST, SALT_BYTES } from '@/lib/crypto/password';
import { foldLogin, type authApi, type Kdf, type SignedIn } from '@/lib/protocol/api/auth';
import type { InputOf } from '@/lib/protocol/api/endpoint';
import { StrongroomError } from '@/lib/protocol/errors';
import { db, type Transaction } from '../db/client';
import type { SignIn } from '../db/generated/client';
import type { Exchange } from '../http/route';
import { deriveServerBytes } from '../keys/server-secrets';
import { refuseCrossSite } from './refresh-cookie';
import { deliverTokens, startSession } from './sessions';
import { generateFillerSlot, holdUnchanged, matchSlot, sealWithFiller, type Credentials, type Slot } from './slots';

type LoginRequest = InputOf<typeof authApi.login>['body'];

/** A username has no `@`, so a login is one or the other. */
export function loginFilter(login: string): { email: string } | { username: string } {
  const folded = foldLogin(login);
  return folded.includes('@') ? { email: folded } : { username: folded };
}

export const kdfOf = (signIn: SignIn): Kdf => ({
  salt: toBase64(signIn.kdfSalt),
  memory_kib: signIn.kdfMemoryKib,
  passes: signIn.kdfPasses,
});

export async function prelogin(login: string): Promise<{ kdf: Kdf }> {
  const [signIn, madeUp] = await Promise.all([
    db().signIn.findUnique({ where: loginFilter(login) }),
    deriveServerBytes('server-unknown-salt', foldLogin(login)),
  ]);
  const salt = toBase64(madeUp.subarray(0, SALT_BYTES));
  return { kdf: signIn ? kdfOf(signIn) : { salt, memory_kib: KDF_LEAST.memoryKib, passes: KDF_LEAST.passes } };
}

async function generateNobody(): Promise<Credentials> {
  const id = crypto.randomUUID();
  return { id, authSalt: randomBytes(SALT_BYTES), slots: await sealWithFiller(id, generateFillerSlot()) };
}

/** An unknown account is checked against these, which costs what a wrong password costs. */
let nobody: Promise<Credentials> | undefined;

export async function login(request: LoginRequest, exchange: Exchange): Promise<SignedIn> {
  if (request.device.cookie) refuseCrossSite(exchange);
  const signIn = await db().signIn.findUnique({ where: loginFilter(request.login) });
  const slot = await matchSlot(signIn ?? (await (nobody ??= generateNobody())), request.auth_key);
  const wrong = new StrongroomError('wrong_credentials', 'The email address, username or master password is wrong.');
  if (!signIn || !slot) throw wrong;
  return admit(slot, request.device, exchange, async (tx) => {
    if (!(await holdUnchanged(tx, signIn))) throw wrong;
  });
}

/** Starts a session for the slot's account, in one transaction with `prepare`. */
export async function admit(
  { accountId, wrappedAccountKey }: Slot,
  device: LoginRequest['device'],
  exchange: Exchange,
  prepare: (tx: Transaction) => Promise<void>,
): Promise<SignedIn> {
  const { grant, account } = await db().$transaction(async (tx) => {
    await prepare(tx);
    return {
      grant: await startSession(tx, accountId, device.name),
      account: await tx.account.findUniqueOrThrow({
        where: { id: accountId },
        select: { sealedIdentity: true, signIn: { select: { email: true } } },
      }),
    };
  });
  return {
    ...(await deliverTokens(grant, exchange, device.cookie)),
    email: account.signIn.email,
    wrapped_account_key: wrappedAccountKey,
    sealed_identity: toBase64(account.sealedIdentity),
  };
}
