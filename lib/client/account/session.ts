import { generateFillerWrap, type AccountSecret } from '@/lib/crypto/account-key';
import { randomBytes } from '@/lib/crypto/bytes';
import { fromBase64, toBase64 } from '@/lib/crypto/encoding';
import { openIdentity } from '@/lib/crypto/identity';
import { deriveLocalCipher } from '@/lib/crypto/local-cipher';
import { FORMAT } from '@/lib/crypto/purpose';
import type { Kdf, SignedIn, Tokens } from '@/lib/protocol/api/auth';
import { StrongroomError } from '@/lib/protocol/errors';
import type { LocalStore } from '../store/local-store';
import { decodeJson, encodeJson, SealedStore } from '../store/sealed-store';
import { Documents } from '../sync/documents';
import { SyncEngine } from '../sync/engine';
import { Connection, type TokenKeeper } from '../transport/connection';
import { saveProfile, type Device, type DeviceProfile } from './device';
import { deriveIdentity, type Identity } from './identity';
import type { Duty } from './owed';

const IDENTITY = 'identity';
const TOKENS = 'tokens';

/** An unlocked account on one device. Dropping it after `close` is what locks. */
export interface Session {
  device: Device;
  email: string;
  secret: AccountSecret;
  identity: Identity;
  connection: Connection;
  /** The account's sealed part of the device's store. */
  store: LocalStore;
  documents: Documents;
  sync: SyncEngine;
  close(): void;
}

/** `sealed` is null where a cookie holds the refresh token; the access token then stays in memory. */
function tokenKeeper({ store, transient }: Device, sealed: LocalStore | null): TokenKeeper {
  const place = transient ? store : sealed;
  return {
    exclusive: (work) => store.exclusive(TOKENS, work),
    // Damaged tokens are no tokens: the device signs in again.
    load: async () => {
      const bytes = await place?.get(TOKENS).catch(() => undefined);
      return bytes && decodeJson<Tokens>(bytes);
    },
    save: async (tokens) => place?.put([[TOKENS, encodeJson(tokens)]]),
  };
}

/** What a locked browser still has: its cookie, or a transient device's tokens. */
export const cookieConnection = (device: Device): Connection =>
  new Connection(device.server, tokenKeeper(device, null));

const sealedStoreOf = async (device: Device, secret: AccountSecret): Promise<LocalStore> =>
  new SealedStore(device.store, await deriveLocalCipher(secret.accountKey));

/** Opens the local copy; it asks nothing of the server. Null if the device holds none for this account. */
export async function openSession(
  device: Device,
  email: string,
  secret: AccountSecret,
  connected?: Connection,
): Promise<Session | null> {
  const store = await sealedStoreOf(device, secret);
  const sealedIdentity = await store.get(IDENTITY).catch(() => undefined);
  if (!sealedIdentity) return null;
  const [identity, documents] = await Promise.all([
    openIdentity(secret, sealedIdentity).then((seeds) => deriveIdentity(secret, seeds)),
    Documents.load(store),
  ]);
  const connection = connected ?? new Connection(device.server, tokenKeeper(device, device.cookie ? null : store));
  const sync = new SyncEngine({ identity, connection, documents, store, lostAttachments: [] });
  const close = (): void => {
    const locked = new StrongroomError('locked', 'The vault is locked.');
    connection.close(locked);
    documents.close(locked);
  };
  return { device, email, secret, identity, connection, store, documents, sync, close };
}

export function profileOf(device: Device, email: string, kdf: Kdf, wrappedAccountKey: string): DeviceProfile {
  const slots = [wrappedAccountKey, toBase64(generateFillerWrap())];
  if ((randomBytes(1)[0] as number) & 1) slots.reverse();
  return { format: FORMAT, server: device.server, email, kdf, slots };
}

/** Makes the device remember a sign-in. What it already holds for the account stays, unsent edits included. */
export async function beginSession(
  device: Device,
  kdf: Kdf,
  secret: AccountSecret,
  answer: SignedIn,
): Promise<Session> {
  // The cookie is this sign-in's now.
  await device.store.remove(['owed-logout' satisfies Duty]);
  const sealedIdentity = fromBase64(answer.sealed_identity);
  await openIdentity(secret, sealedIdentity).catch(() => {
    throw new StrongroomError('tampered', "The server sent keys that are not this account's.");
  });
  await (await sealedStoreOf(device, secret)).put([[IDENTITY, sealedIdentity]]);
  await saveProfile(device.store, profileOf(device, answer.email, kdf, answer.wrapped_account_key));
  const session = await openSession(device, answer.email, secret);
  if (!session) throw new StrongroomError('storage', "This device's storage did not keep the sign-in.");
  await session.connection.adopt(answer);
  return session;
}
