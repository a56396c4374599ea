import { toBase64 } from '@/lib/crypto/encoding';
import type { Item } from '@/lib/items/item';
import { accountApi } from '@/lib/protocol/api/account';
import { duressApi } from '@/lib/protocol/api/duress';
import { StrongroomError } from '@/lib/protocol/errors';
import { LIMITS } from '@/lib/protocol/limits';
import { avatarUrl, setAvatar } from '../account/avatar';
import { kdfInForce, proofOf } from '../account/confirm';
import { checkHint, checkNewPassword, slotFor } from '../account/password-keys';
import { checkProfileFields } from '../account/profile';
import { beginSession, type Session } from '../account/session';
import { generateAccount } from '../account/sign-up';
import { packSpare } from '../account/spare';
import { refreshUnlockKeys } from '../account/unlock-keys';
import { setPreferences } from '../edits/account-records';
import { MemoryStore } from '../store/memory-store';
import { AccountRecords } from '../view/account-records';
import { Catalog } from '../view/catalog';

export interface DuressForm {
  masterPassword: string;
  duressPassword: string;
  /** What the decoy starts with. */
  items: Item[];
  sos?: { email: string; message?: string };
}

/** A copy that leads nowhere in the real account. */
const detached = ({ edits, attachments, conflicts, earlier, passwordHistory, importId, ...item }: Item): Item => ({
  ...item,
  folderId: null,
});

/** A larger picture would take the items' room in the spare, so it shows only once the decoy is online. */
const SPARE_AVATAR_BYTES = 32 * 1024;

/** Whoever has seen the real account would miss its picture and its settings. */
async function dressLike(real: Session, decoy: Session): Promise<void> {
  const catalog = new Catalog(decoy.documents);
  const { avatarId, ...preferences } = new AccountRecords(real.documents).preferences;
  await setPreferences(catalog, preferences);
  if (!avatarId) return;
  const image = await real.connection.callRaw(accountApi.getAvatar, {}, { most: LIMITS.avatarBytes });
  await setAvatar(decoy, catalog, image);
  if (image.length <= SPARE_AVATAR_BYTES) await avatarUrl(decoy, catalog.account.preferences.avatarId ?? '');
}

async function fill(real: Session, decoy: Session, items: Item[]): Promise<void> {
  await decoy.sync.online(async () => undefined);
  await dressLike(real, decoy);
  const vaultId = decoy.documents.vaults()[0]?.id ?? '';
  await decoy.documents.edit(
    items.map((item) => ({ vaultId, recordId: crypto.randomUUID(), base: null, next: detached(item) })),
  );
  await decoy.sync.online(async () => undefined);
  if (decoy.documents.waiting > 0)
    throw new StrongroomError('unavailable', 'The server did not take the decoy’s items.');
}

/** Replaces any earlier duress password and decoy. Until its last request nothing has changed. */
export async function setDuress(
  session: Session,
  { masterPassword, duressPassword, items, sos }: DuressForm,
): Promise<void> {
  const { connection, device, email } = session;
  if (duressPassword.normalize('NFKC') === masterPassword.normalize('NFKC'))
    throw new StrongroomError('invalid_input', 'The duress password must differ from the master password.');
  const { username, hint } = await connection.call(accountApi.getProfile, {});
  await checkNewPassword(duressPassword, [email, username], 'duress password');
  checkHint(hint, duressPassword);
  checkProfileFields({ email: sos?.email });
  const [proof, kdf, { secret, keys }] = [
    await proofOf(session, masterPassword),
    await kdfInForce(session),
    await generateAccount(),
  ];
  const slot = await slotFor(duressPassword, kdf, secret);
  const tokens = await connection.call(duressApi.draftDecoy, { body: { ...proof, decoy: keys } });

  const scratch = {
    server: device.server,
    name: device.name,
    cookie: false,
    transient: true,
    store: new MemoryStore(),
  };
  const decoy = await beginSession(scratch, secret, {
    ...tokens,
    ...slot,
    email,
    kdf,
    sealed_identity: keys.sealed_identity,
    sealed_earlier_keys: null,
  });
  try {
    await fill(session, decoy, items);
    const spare = toBase64(await packSpare(decoy));
    await connection.call(duressApi.setDuress, {
      body: { ...proof, ...slot, account_id: secret.accountId, spare, sos },
    });
  } finally {
    decoy.close();
  }
  await refreshUnlockKeys(session);
}

/** It succeeds whether or not one is set. */
export async function clearDuress(session: Session, masterPassword: string): Promise<void> {
  await session.connection.call(duressApi.clearDuress, { body: await proofOf(session, masterPassword) });
  await refreshUnlockKeys(session);
}
