import { toBase64 } from '@/lib/crypto/encoding';
import { newField } from '@/lib/items/create';
import type { Passkey } from '@/lib/items/item';
import { isObject, own, type JsonObject } from '@/lib/items/plain-data';
import { listOf, membersOf, objectOf, textOf } from '../../input/json';
import { base64UrlOf, bytesOf } from './base64';
import { CREDENTIAL_TYPES } from './cxf-types';
import { inSection, labelOf, type Draft } from './draft';
import { otpLink } from './otp-link';

const OPEN_FIELD_TYPES = [
  ...['string', 'email', 'number', 'boolean', 'date', 'year-month'],
  ...['wifi-network-security-type', 'country-code', 'subdivision-code'],
];
/** Members that are bare text, or of an open field type, and yet are of one kind or the other. */
const OPEN_MEMBERS = ['keyType', 'keyComment'];
const SECRET_MEMBERS = ['documentNumber'];

/** A member is an editable field or, in the drafts of the standard, often bare text. */
const valueOf = (member: unknown) => (isObject(member) && 'value' in member ? member.value : member);
const isConcealed = (member: unknown) => !OPEN_FIELD_TYPES.includes(textOf(objectOf(member).fieldType));

/** `titles` has the file's items by id. A credential of an unknown type becomes fields. */
export function addCredential(draft: Draft, credential: JsonObject, titles: Map<unknown, string>): void {
  const { type, id, extensions, ...members } = credential;
  switch (type) {
    case 'passkey':
      return draft.addPasskey(readPasskey(members), credential);
    case 'totp':
      return draft.put('totp', totpOf(members));
    case 'note':
      return draft.addNotes(valueOf(members.content));
    case 'file':
      return draft.attach(textOf(members.name), undefined);
    case 'item-reference':
      return draft.keep('Related item', titles.get(objectOf(members.reference).item), false);
    case 'custom-fields':
      for (const field of listOf(members.fields))
        draft.item.fields.push(
          newField(inSection(members.label, objectOf(field).label), textOf(valueOf(field)), isConcealed(field)),
        );
      return;
    default:
      for (const [name, member] of membersOf(members)) addMember(draft, textOf(type), name, member);
  }
}

function addMember(draft: Draft, type: string, name: string, member: unknown): void {
  const known = own(CREDENTIAL_TYPES, type);
  const key = known?.type === draft.item.type ? own(known.keys, name) : undefined;
  const label = textOf(objectOf(member).label) || labelOf(name);
  const value = valueOf(member);
  if (key) draft.put(key, value, label);
  else if (name === 'url' || name === 'urls') listOf(value).forEach((url) => draft.addUrl(url));
  else if (type === 'credit-card' && name === 'expiryDate') draft.putExpiry(value);
  else if (type === 'ssh-key' && name === 'privateKey') draft.put('privateKey', pemOf(value));
  else draft.keep(label, value, SECRET_MEMBERS.includes(name) || (isConcealed(member) && !OPEN_MEMBERS.includes(name)));
}

/** The bare secret where a link would add nothing to it. */
export function totpOf({ secret, period, digits, algorithm, issuer, username }: JsonObject): string {
  const hash = textOf(algorithm).toUpperCase();
  if (hash === 'STEAM') return `steam://${textOf(secret)}`;
  const isUsual = textOf(period ?? 30) === '30' && textOf(digits ?? 6) === '6' && (hash || 'SHA1') === 'SHA1';
  if (isUsual && !issuer && !username) return textOf(secret);
  return otpLink('totp', username, { secret, issuer, algorithm: hash, digits, period });
}

/** A PKCS #8 key as the text that `ssh` and `openssl` read. What isn't base64 stays as it is. */
export function pemOf(key: unknown): string {
  const bytes = bytesOf(key);
  if (bytes?.[0] !== 0x30) return textOf(key);
  return `-----BEGIN PRIVATE KEY-----\n${toBase64(bytes).replace(/.{1,64}/g, '$&\n')}-----END PRIVATE KEY-----\n`;
}

export function readPasskey(source: JsonObject): Passkey | undefined {
  const [id, key, userHandle] = [source.credentialId, source.key, source.userHandle].map(base64UrlOf);
  const [site, displayName] = [source.rpId, source.userDisplayName].map(textOf);
  if (!id || !key || !site || userHandle === undefined) return undefined;
  return {
    id,
    site,
    userHandle,
    username: textOf(source.username ?? source.userName),
    key,
    ...(displayName && { displayName }),
    ...(isObject(source.fido2Extensions) && { extensions: JSON.stringify(source.fido2Extensions) }),
  };
}
