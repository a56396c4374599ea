import { wrapAccountKey } from '@/lib/crypto/account-key';
import { fromBase64, toBase64 } from '@/lib/crypto/encoding';
import { Secret } from '@/lib/crypto/secret';
import { authApi } from '@/lib/protocol/api/auth';
import type { Device } from './device';
import { owes, settle } from './owed';
import { tryUnwrap } from './password-keys';
import { cookieConnection, openSession, type Session } from './session';

/** The account key, wrapped under a key that the server holds for this sign-in and forgets after `seconds`. */
export async function issueTicket(session: Session, seconds: number): Promise<string> {
  await settle(session.device, session.connection, 'owed-lock');
  const { key } = await session.connection.call(authApi.holdResumeKey, { body: { seconds } });
  return toBase64(await wrapAccountKey(new Secret('resume', fromBase64(key)), session.secret));
}

/** Null where the ticket no longer opens. It fails with `not_found` once the sign-in is locked. */
export async function resume(device: Device, email: string, ticket: string): Promise<Session | null> {
  if (await owes(device, 'owed-lock')) return null;
  const connection = cookieConnection(device);
  const { key } = await connection.call(authApi.getResumeKey, {});
  const secret = await tryUnwrap(new Secret('resume', fromBase64(key)), ticket);
  const session = secret && (await openSession(device, email, secret));
  // The key opened the ticket, so the cookie's sign-in is this account's.
  await connection.authorised(async (access_token) =>
    session?.connection.adopt({ access_token, expires_in: 0, refresh_token: null }),
  );
  return session;
}
