import { Secret, TOTP, URI } from 'otpauth';
import type { Item, Passkey } from '@/lib/items/item';
import { oneTimeCode } from '@/lib/items/one-time-code';
import { isObject, type JsonObject } from '@/lib/items/plain-data';
import { isSecretKey } from '@/lib/items/specs';
import { toBase64Url } from '../importers/json/base64';
import { pemOf, totpOf } from '../importers/json/cxf-credential';
import { CREDENTIAL_TYPES } from '../importers/json/cxf-types';
import { keyTypeOf } from '../importers/json/pkcs8';
import { parseJson } from '../input/json';
import { sshKeyToPkcs8 } from './cxf-ssh-key';

/** The standard's credentials for an item's own values. */
export interface Credentials {
  list: JsonObject[];
  /** The keys of the values that they hold. */
  placed: string[];
  /** Values that an importer would get back in another spelling, or that the item doesn't have. */
  respelled: Record<string, string>;
}

/** The members that aren't plain text, with the form that their field type demands. */
const TYPED: Record<string, [fieldType: string, form: RegExp]> = {
  territory: ['subdivision-code', /^(?:[A-Z]{2}-)?[A-Z\d]{1,3}$/],
  country: ['country-code', /^[A-Z]{2}$/],
  expiryDate: ['date', /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])$/],
};

/** Each credential type that carries a type of ours, with the members that it fills. */
const CARRIERS: Partial<Record<Item['type'], Record<string, string[]>>> = {
  login: { 'basic-auth': ['username', 'password'] },
  server: { 'basic-auth': ['username', 'password'] },
  card: { 'credit-card': ['number', 'fullName', 'cardType', 'verificationNumber', 'pin'] },
  'api-key': { 'api-key': ['key', 'username', 'expiryDate'] },
  identity: {
    'person-name': ['title', 'given', 'given2', 'surname'],
    address: ['streetAddress', 'city', 'territory', 'postalCode', 'country', 'tel'],
    passport: ['passportNumber'],
    'drivers-license': ['licenseNumber'],
    'identity-document': ['identificationNumber'],
  },
};

export function credentialsOf(item: Item): Credentials {
  const credentials: Credentials = { list: [], placed: [], respelled: {} };
  const { list, placed, respelled } = credentials;
  for (const [type, members] of Object.entries(CARRIERS[item.type] ?? {})) {
    const credential: JsonObject = { type };
    for (const member of members) {
      const key = CREDENTIAL_TYPES[type]?.keys[member] ?? '';
      const value = item.values[key];
      // The standard has an identity's numbers as plain strings.
      const plain = item.type !== 'identity' && isSecretKey(item.type, key) ? 'concealed-string' : 'string';
      const [fieldType, form] = TYPED[member] ?? [plain];
      if (!value || form?.test(value) === false) continue;
      credential[member] = { fieldType, value };
      placed.push(key);
    }
    if (item.type !== 'identity' || Object.keys(credential).length > 1) list.push(credential);
  }

  const { username, email, expiryMonth = '', expiryYear = '', totp, privateKey } = item.values;
  const [first = {}] = list;
  if (item.type === 'login' && !username && email) {
    first.username = { fieldType: 'string', value: email };
    respelled.username = '';
  }
  if (item.type === 'card' && /^(?:0?[1-9]|1[0-2])$/.test(expiryMonth) && /^(?:20)?\d\d$/.test(expiryYear)) {
    first.expiryDate = {
      fieldType: 'year-month',
      value: `${expiryYear.padStart(4, '20')}-${expiryMonth.padStart(2, '0')}`,
    };
    placed.push('expiryMonth', 'expiryYear');
    if (expiryMonth.length < 2 || expiryYear.length < 4) Object.assign(respelled, { expiryMonth, expiryYear });
  }
  if (item.type === 'login' && totp) addTotp(credentials, totp);
  if (item.type === 'ssh-key' && privateKey) addSshKey(credentials, privateKey);
  return credentials;
}

function addTotp({ list, placed, respelled }: Credentials, totp: string): void {
  const credential = totpCredential(totp);
  if (!credential) return;
  list.push(credential);
  placed.push('totp');
  if (totpOf(credential) !== totp) respelled.totp = totp;
}

/** Undefined unless the standard can say it, and it then gives the codes that it gives here. */
function totpCredential(text: string): JsonObject | undefined {
  let otp;
  try {
    otp = text.includes('://') ? URI.parse(text.trim()) : new TOTP({ secret: Secret.fromBase32(text), label: '' });
  } catch {
    return undefined;
  }
  if (!(otp instanceof TOTP) || otp.period > 255 || !['SHA1', 'SHA256', 'SHA512'].includes(otp.algorithm))
    return undefined;
  const { period, digits, label, issuer } = otp;
  const credential = {
    ...{ type: 'totp', secret: otp.secret.base32, period, digits, algorithm: otp.algorithm.toLowerCase() },
    ...(label && { username: label }),
    ...(issuer && { issuer }),
  };
  const [ours, theirs] = [text, totpOf(credential)].map((secret) => oneTimeCode(secret, 1e12));
  return ours && 'code' in ours && JSON.stringify(ours) === JSON.stringify(theirs) ? credential : undefined;
}

function addSshKey({ list, placed, respelled }: Credentials, text: string): void {
  const key = sshKeyToPkcs8(text);
  const keyType = key && keyTypeOf(key);
  if (!keyType) return;
  const privateKey = toBase64Url(key);
  list.push({ type: 'ssh-key', keyType, privateKey });
  placed.push('privateKey');
  if (pemOf(privateKey) !== text) respelled.privateKey = text;
}

export function passkeyCredential(passkey: Passkey): JsonObject {
  const extensions = extensionsOf(passkey);
  return {
    type: 'passkey',
    credentialId: passkey.id,
    rpId: passkey.site,
    username: passkey.username,
    userDisplayName: passkey.displayName ?? '',
    userHandle: passkey.userHandle,
    key: passkey.key,
    ...(extensions && { fido2Extensions: extensions }),
  };
}

/** The standard wants both HMAC secrets. One that the passkey never had has never been used, so a new one does. */
function extensionsOf(passkey: Passkey): JsonObject | undefined {
  const { value } = parseJson(passkey.extensions ?? '');
  if (!isObject(value)) return undefined;
  if (isObject(value.hmacCredentials))
    value.hmacCredentials.credWithoutUV ??= toBase64Url(crypto.getRandomValues(new Uint8Array(32)));
  return value;
}
