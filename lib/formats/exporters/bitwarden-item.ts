import { toUuid } from '@/lib/crypto/encoding';
import type { Item, Passkey } from '@/lib/items/item';
import { own } from '@/lib/items/plain-data';
import type { ExportEntry } from '../exporter';
import { bytesOf } from '../importers/json/base64';
import {
  BASE64_ID,
  BITWARDEN_TYPES,
  FIELD_TYPES,
  LOGIN,
  MATCH_NUMBERS,
  NOTE,
  type BitwardenType,
} from '../importers/json/bitwarden-types';
import { isoDate, Overflow, type Origin } from '../importers/json/origin';
import { keyTypeOf } from '../importers/json/pkcs8';

export interface BitwardenItem {
  [member: string]: unknown;
  name: string;
  notes: string | null;
  fields: { name: string; value: string; type: number; linkedId: null }[];
  strongroom?: Origin;
}

/** The Bitwarden type that carries an item. */
export function carrierOf({ type, values }: Item): BitwardenType {
  if (type === 'server' || type === 'api-key') return LOGIN;
  // Bitwarden refuses the whole file over an SSH key that lacks one of these.
  if (type === 'ssh-key' && ![values.privateKey, values.publicKey, values.fingerprint].every((part) => part?.trim()))
    return NOTE;
  return BITWARDEN_TYPES.find((candidate) => candidate.type === type) ?? NOTE;
}

/** Bitwarden keeps passkeys in logins, and signs with P-256 only. */
export function usablePasskeys(item: Item): Passkey[] {
  const isP256 = ({ key }: Passkey) => keyTypeOf(bytesOf(key) ?? new Uint8Array()) === 'ecdsa-sha2-nistp256';
  return carrierOf(item) === LOGIN ? (item.passkeys ?? []).filter(isP256) : [];
}

export function writeBitwardenItem({ id, item, pinned }: ExportEntry, folderId: string | null): BitwardenItem {
  const carrier = carrierOf(item);
  const overflow = new Overflow(item, Object.values(carrier.keys));
  const section: Record<string, unknown> = Object.fromEntries(
    Object.entries(carrier.keys).map(([theirs, ours]) => [theirs, own(item.values, ours) || null]),
  );
  if (carrier === LOGIN) Object.assign(section, loginOf(item, overflow));
  else keepLoginParts(item, overflow);
  if (item.passkeys && (usablePasskeys(item).length < item.passkeys.length || !item.passkeys.every(fitsExactly)))
    overflow.exact.passkeys = item.passkeys;
  if (item.tags.length > 0) {
    overflow.exact.tags = item.tags;
    overflow.addCopy('Tags', item.tags.join(', '));
  }

  return {
    id,
    organizationId: null,
    folderId,
    type: carrier.number,
    reprompt: item.guarded ? 1 : 0,
    name: item.title,
    notes: item.notes || null,
    favorite: pinned,
    fields: overflow.fields.map(({ name, value, hidden }) => ({
      name,
      value,
      type: hidden ? FIELD_TYPES.hidden : FIELD_TYPES.text,
      linkedId: null,
    })),
    [carrier.section]: carrier === NOTE ? { type: 0 } : section,
    collectionIds: null,
    passwordHistory:
      item.passwordHistory?.map(({ password, until }) => ({ lastUsedDate: isoDate(until), password })) ?? null,
    creationDate: isoDate(item.createdAt),
    revisionDate: isoDate(item.updatedAt),
    deletedDate: item.trashedAt === undefined ? null : isoDate(item.trashedAt),
    strongroom: overflow.origin(carrier.type),
  };
}

function loginOf(item: Item, overflow: Overflow) {
  const { username, email } = item.values;
  if (!username && email) overflow.exact.values = { username: '' };
  return {
    username: username || email || null,
    uris: item.urls.map(({ url, match }) => ({ match: match ? (MATCH_NUMBERS[match] ?? null) : null, uri: url })),
    fido2Credentials: usablePasskeys(item).map((passkey) => writePasskey(passkey, item)),
    passwordRevisionDate: item.passwordChangedAt === undefined ? null : isoDate(item.passwordChangedAt),
  };
}

function keepLoginParts({ urls, passwordChangedAt }: Item, overflow: Overflow): void {
  if (passwordChangedAt !== undefined) overflow.exact.passwordChangedAt = passwordChangedAt;
  if (urls.length > 0) overflow.exact.urls = urls;
  for (const { url } of urls) overflow.addCopy('Website', url);
}

/** Bitwarden needs a passkey's date, and has no place for its extensions. */
const fitsExactly = ({ createdAt, extensions }: Passkey) => createdAt !== undefined && extensions === undefined;

function writePasskey(passkey: Passkey, item: Item) {
  const id = bytesOf(passkey.id);
  return {
    credentialId: id?.length === 16 ? toUuid(id) : BASE64_ID + passkey.id,
    keyType: 'public-key',
    keyAlgorithm: 'ECDSA',
    keyCurve: 'P-256',
    keyValue: passkey.key,
    rpId: passkey.site,
    userHandle: passkey.userHandle,
    userName: passkey.username,
    counter: String(passkey.counter ?? 0),
    rpName: passkey.siteName ?? null,
    userDisplayName: passkey.displayName ?? null,
    discoverable: String(passkey.discoverable ?? true),
    creationDate: isoDate(passkey.createdAt ?? item.createdAt),
  };
}
