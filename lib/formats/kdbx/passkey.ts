import type { Passkey } from '@/lib/items/item';
import type { Strings } from './database';

const KEYS = {
  id: 'KPEX_PASSKEY_CREDENTIAL_ID',
  site: 'KPEX_PASSKEY_RELYING_PARTY',
  userHandle: 'KPEX_PASSKEY_USER_HANDLE',
  username: 'KPEX_PASSKEY_USERNAME',
  key: 'KPEX_PASSKEY_PRIVATE_KEY_PEM',
};
/** Written by Strongbox and by early releases of KeePassXC. */
const OLD_KEYS = { id: 'KPEX_PASSKEY_GENERATED_USER_ID', username: 'KPXC_PASSKEY_USERNAME' };
const BACKUP_FLAGS = ['KPEX_PASSKEY_FLAG_BE', 'KPEX_PASSKEY_FLAG_BS'];
const PEM = /^-----BEGIN PRIVATE KEY-----([^-]+)-----END PRIVATE KEY-----$/;

/** Removes the strings that it reads. An incomplete passkey leaves them all. */
export function takePasskey(strings: Strings): Passkey | undefined {
  const get = (key: string) => strings.get(key)?.value ?? '';
  const pem = PEM.exec(get(KEYS.key).trim())?.[1];
  if (!pem) return undefined;
  const keys = { ...KEYS };
  for (const part of ['id', 'username'] as const) if (!get(keys[part])) keys[part] = OLD_KEYS[part];
  const [id, userHandle, key] = [get(keys.id), get(keys.userHandle), pem].map(toBase64Url);
  if (!id || !key || userHandle === undefined || !get(keys.site)) return undefined;

  const passkey = { id, site: get(keys.site), userHandle, username: get(keys.username), key };
  for (const used of [...Object.values(keys), KEYS.id, KEYS.username]) strings.delete(used);
  // Set is what a passkey without them means.
  for (const flag of BACKUP_FLAGS) if (/^(1|true)$/i.test(get(flag))) strings.delete(flag);
  return passkey;
}

/** As KeePassXC writes them. */
export function passkeyStrings({ id, site, userHandle, username, key }: Passkey): Strings {
  const base64 = key.replaceAll('-', '+').replaceAll('_', '/') + '='.repeat(-key.length & 3);
  const pem = `-----BEGIN PRIVATE KEY-----\n${base64.replace(/.{1,64}/g, '$&\n')}-----END PRIVATE KEY-----\n`;
  return new Map([
    [KEYS.id, { value: id, protected: true }],
    [KEYS.site, { value: site, protected: false }],
    [KEYS.userHandle, { value: userHandle, protected: true }],
    [KEYS.username, { value: username, protected: false }],
    [KEYS.key, { value: pem, protected: true }],
  ]);
}

function toBase64Url(text: string): string | undefined {
  const bare = text.replace(/[\s=]/g, '').replaceAll('+', '-').replaceAll('/', '_');
  return /^[\w-]*$/.test(bare) ? bare : undefined;
}
