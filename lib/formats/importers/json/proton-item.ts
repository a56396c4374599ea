import type { ItemType, ItemUrl } from '@/lib/items/item';
import { own, type JsonObject } from '@/lib/items/plain-data';
import { isSet, listOf, objectOf, objectsOf, textOf } from '../../input/json';
import { Draft, inSection, labelOf } from './draft';
import type { ReadPasskey } from './proton-passkey';

const TYPES: Record<string, ItemType> = {
  login: 'login',
  alias: 'login',
  note: 'note',
  custom: 'note',
  creditCard: 'card',
  identity: 'identity',
  sshKey: 'ssh-key',
  wifi: 'server',
};

const IDENTITY_KEYS = {
  ...{ firstName: 'firstName', middleName: 'middleName', lastName: 'lastName', birthdate: 'birthDate' },
  ...{ email: 'email', phoneNumber: 'phone', company: 'company', streetAddress: 'address1', city: 'city' },
  ...{ stateOrProvince: 'region', zipOrPostalCode: 'postalCode', countryOrRegion: 'country' },
  ...{ socialSecurityNumber: 'nationalId', passportNumber: 'passport', licenseNumber: 'licence' },
};
const OPEN_IDENTITY_KEYS = [
  ...['fullName', 'gender', 'organization', 'floor', 'county', 'secondPhoneNumber', 'website', 'personalWebsite'],
  ...['xHandle', 'linkedin', 'reddit', 'facebook', 'yahoo', 'instagram', 'jobTitle', 'workPhoneNumber', 'workEmail'],
];
const FIELD_LISTS = ['extraPersonalDetails', 'extraAddressDetails', 'extraContactDetails', 'extraWorkDetails'];
const SECTION_LISTS = ['sections', 'extraSections'];
const LISTS = [...FIELD_LISTS, ...SECTION_LISTS];

const BRANDS: Record<string, string> = { 2: 'Visa', 3: 'Mastercard', 4: 'American Express' };
const WIFI_SECURITY: Record<string, string> = { 1: 'WPA', 2: 'WPA2', 3: 'WPA3', 4: 'WEP' };
/** Each mode with the nearest of our rules, and its name where that isn't the same. */
const URL_MODES: Record<string, { match: ItemUrl['match']; name?: string }> = {
  1: { match: 'host' },
  2: { match: 'never' },
  3: { match: 'host', name: 'Starts with' },
  4: { match: 'never', name: 'Pattern' },
  5: { match: 'never', name: 'Regular expression' },
  6: { match: 'exact' },
};
const TRASHED = '2';

/** Converts one of a vault's items, but for its folder and attachments. */
export function readProtonItem(source: JsonObject, readPasskey: ReadPasskey): Draft {
  const data = objectOf(source.data);
  const content = objectOf(data.content);
  const { name, note } = objectOf(data.metadata);
  const type = own(TYPES, textOf(data.type));
  const draft = new Draft(type ?? 'note', name, note);
  if (!type) draft.warnings.push('the type is unknown, so it became a secure note with hidden fields.');

  if (type === 'login') readLogin(draft, { itemEmail: source.aliasEmail, ...content }, readPasskey);
  else readContent(draft, content);
  if (data.type === 'alias') draft.addTags('Alias');

  for (const field of [...FIELD_LISTS.map((list) => content[list]), data.extraFields].flatMap(objectsOf))
    addField(draft, field);
  for (const section of SECTION_LISTS.flatMap((list) => objectsOf(content[list])))
    for (const field of objectsOf(section.sectionFields)) addField(draft, field, section.sectionName);
  for (const { packageName } of objectsOf(objectOf(objectOf(data.platformSpecific).android).allowedApps))
    if (packageName) draft.addUrl(`androidapp://${textOf(packageName)}`);

  draft.setDates(source.createTime, source.modifyTime);
  draft.pinned = isSet(source.pinned);
  if (textOf(source.state) === TRASHED) draft.trash();
  return draft;
}

function readLogin(draft: Draft, content: JsonObject, readPasskey: ReadPasskey): void {
  const { itemUsername, username, itemEmail, urls, autofillUrls, passkeys, ...rest } = content;
  draft.put('username', itemUsername);
  draft.put('username', username);
  // Without a username, the email address is what signs in.
  draft.put(draft.item.values.username ? 'email' : 'username', itemEmail);
  draft.putAll(rest, { password: 'password', totpUri: 'totp' }, LISTS);
  for (const { url, mode } of objectsOf(autofillUrls)) {
    const rule = own(URL_MODES, textOf(mode));
    draft.addUrl(url, rule?.match);
    draft.keep(`Match rule for ${textOf(url)}`, rule?.name, false);
  }
  for (const url of listOf(urls)) draft.addUrl(url);
  for (const passkey of listOf(passkeys)) {
    draft.addPasskey(readPasskey(objectOf(passkey)), passkey);
    draft.keep('Passkey note', objectOf(passkey).note);
  }
}

function readContent(draft: Draft, content: JsonObject): void {
  switch (draft.item.type) {
    case 'card': {
      const keys = { cardholderName: 'cardholder', number: 'number', verificationNumber: 'code', pin: 'pin' };
      draft.put('brand', own(BRANDS, textOf(content.cardType)));
      draft.putExpiry(content.expirationDate);
      return draft.putAll(content, keys, ['cardType', 'expirationDate', ...LISTS]);
    }
    case 'identity':
      for (const key of OPEN_IDENTITY_KEYS) draft.keep(labelOf(key), content[key], false);
      return draft.putAll(content, IDENTITY_KEYS, [...OPEN_IDENTITY_KEYS, ...LISTS]);
    case 'ssh-key':
      return draft.putAll(content, { privateKey: 'privateKey', publicKey: 'publicKey' }, LISTS);
    case 'server':
      draft.keep('Network name', content.ssid, false);
      draft.keep('Security', own(WIFI_SECURITY, textOf(content.security)), false);
      return draft.putAll(content, { password: 'password' }, ['ssid', 'security', ...LISTS]);
    default:
      return draft.keepRest(content, LISTS);
  }
}

function addField(draft: Draft, { fieldName, type, data }: JsonObject, section?: unknown): void {
  const name = inSection(section, fieldName);
  const { content, totpUri, timestamp } = objectOf(data);
  if (type === 'totp' && draft.item.type === 'login' && !draft.item.values.totp) draft.put('totp', totpUri);
  else draft.keep(name, content ?? totpUri ?? timestamp ?? data, type !== 'text' && type !== 'timestamp');
}
