import { fromUuid } from '@/lib/crypto/encoding';
import { newField } from '@/lib/items/create';
import { URL_RULES, type ItemUrl, type Passkey } from '@/lib/items/item';
import { isObject, own, type JsonObject } from '@/lib/items/plain-data';
import { isSet, listOf, membersOf, objectOf, textOf, timeOf } from '../../input/json';
import { base64UrlOf, toBase64Url } from './base64';
import { BASE64_ID, BITWARDEN_TYPES, FIELD_TYPES, LOGIN, MATCH_NUMBERS, NOTE } from './bitwarden-types';
import { Draft, labelOf } from './draft';
import { restoreOrigin } from './origin';

/** Read by name, or of no meaning outside Bitwarden. Any other member becomes hidden fields. */
const HANDLED = new Set([
  ...['type', 'name', 'notes', 'fields', 'passwordHistory', 'reprompt', 'favorite', 'folderId', 'collectionIds'],
  ...['creationDate', 'revisionDate', 'deletedDate', 'archivedDate', 'strongroom'],
  ...['id', 'organizationId', 'key', 'object', 'attachments', 'edit', 'viewPassword', 'permissions'],
]);
const LOGIN_MEMBERS = ['uris', 'fido2Credentials', 'passwordRevisionDate'];
/** Bitwarden's types that are secure notes here. */
const NOTE_SECTIONS = ['bankAccount', 'driversLicense', 'passport'];

/** The rules that we lack, each with the nearest of ours. */
const FOREIGN_RULES: Record<string, { name: string; match: ItemUrl['match'] }> = {
  2: { name: 'Starts with', match: 'host' },
  4: { name: 'Regular expression', match: 'never' },
};
const LINKED_VALUES: Record<string, string> = { 100: 'the username', 101: 'the password' };

/** Converts one of an export's items, but for its folders and attachments. */
export function readBitwardenItem(source: JsonObject): Draft {
  const known = BITWARDEN_TYPES.find(({ number }) => String(number) === textOf(source.type));
  const { type, section, keys } = known ?? NOTE;
  const draft = new Draft(type, source.name, source.notes);
  if (!known && !NOTE_SECTIONS.some((name) => isObject(source[name])))
    draft.warnings.push('the type is unknown, so it became a secure note with hidden fields.');
  draft.pinned = isSet(source.favorite);
  draft.setDates(source.creationDate, source.revisionDate);

  for (const field of listOf(source.fields)) addCustomField(draft, field);
  draft.putAll(source[section], keys, known === LOGIN ? LOGIN_MEMBERS : ['type']);
  if (known === LOGIN) readLogin(draft, objectOf(source.login));
  for (const [member, content] of membersOf(source)) {
    if (HANDLED.has(member) || member === section) continue;
    if (isObject(content)) draft.keepRest(content, member === NOTE.section ? ['type'] : []);
    else draft.keep(labelOf(member), content);
  }
  for (const entry of listOf(source.passwordHistory))
    draft.addEarlierPassword(isObject(entry) ? entry.password : entry, objectOf(entry).lastUsedDate);

  restoreOrigin(draft.item, source.strongroom);
  if (isSet(source.reprompt)) draft.item.guarded = true;
  if (source.archivedDate) draft.archive();
  if (source.deletedDate) draft.trash();
  return draft;
}

function addCustomField(draft: Draft, field: unknown): void {
  if (!isObject(field)) return draft.keep('Custom field', field);
  const type = Number(textOf(field.type));
  const link = textOf(field.linkedId);
  const linked =
    type === FIELD_TYPES.linked ? `Linked to ${own(LINKED_VALUES, link) ?? `Bitwarden field ${link}`}` : '';
  const isOpen = type === FIELD_TYPES.text || type === FIELD_TYPES.boolean || type === FIELD_TYPES.linked;
  draft.item.fields.push(newField(textOf(field.name), textOf(field.value) || linked, !isOpen));
}

function readLogin(draft: Draft, login: JsonObject): void {
  for (const entry of listOf(login.uris)) {
    const url = textOf(isObject(entry) ? entry.uri : entry);
    const number = textOf(objectOf(entry).match);
    const foreign = own(FOREIGN_RULES, number);
    const match = foreign?.match ?? URL_RULES.find((rule) => String(MATCH_NUMBERS[rule]) === number);
    draft.item.urls.push({ url, ...(match && { match }) });
    if (url && foreign) draft.keep(`Match rule for ${url}`, foreign.name, false);
  }
  for (const source of listOf(login.fido2Credentials)) draft.addPasskey(readPasskey(objectOf(source)), source);
  const changedAt = timeOf(login.passwordRevisionDate);
  if (changedAt !== undefined) draft.item.passwordChangedAt = changedAt;
}

function readPasskey(source: JsonObject): Passkey | undefined {
  const id = credentialIdOf(textOf(source.credentialId));
  const key = base64UrlOf(source.keyValue);
  const userHandle = base64UrlOf(source.userHandle ?? '');
  const [site, siteName, displayName] = [source.rpId, source.rpName, source.userDisplayName].map(textOf);
  const counter = Number(textOf(source.counter));
  const createdAt = timeOf(source.creationDate);
  if (!id || !key || !site || userHandle === undefined) return undefined;
  return {
    id,
    site,
    userHandle,
    username: textOf(source.userName),
    key,
    ...(siteName && { siteName }),
    ...(displayName && { displayName }),
    ...(Number.isSafeInteger(counter) && counter > 0 && { counter }),
    ...(textOf(source.discoverable) === 'false' && { discoverable: false }),
    ...(createdAt !== undefined && { createdAt }),
  };
}

function credentialIdOf(text: string): string | undefined {
  if (text.startsWith(BASE64_ID)) return base64UrlOf(text.slice(BASE64_ID.length));
  return /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text) ? toBase64Url(fromUuid(text.toLowerCase())) : undefined;
}
