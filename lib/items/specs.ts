import type { ItemType } from './item';

export interface ValueSpec {
  /** The key in `Item.values`. Part of the stored format: never rename one. */
  key: string;
  label: string;
  secret?: boolean;
  multiline?: boolean;
  /** The editor offers the password generator. */
  generate?: boolean;
  /** The stored values to choose from; `optionLabel` names them. */
  options?: readonly string[];
  placeholder?: string;
}

export interface ItemSpec {
  label: string;
  plural: string;
  hasUrls: boolean;
  values: ValueSpec[];
}

const SERVER_KINDS = new Map([
  ['general', 'General'],
  ['windows', 'Standalone Windows'],
  ['active-directory', 'Active Directory'],
  ['remote-windows', 'Remote Windows'],
  ['linux', 'Linux'],
  ['web', 'Web'],
  ['ssh', 'SSH'],
  ['network-device', 'Network device'],
  ['snmp', 'SNMP'],
  ['authanvil-override', 'AuthAnvil override'],
]);

const username: ValueSpec = { key: 'username', label: 'Username' };
const email: ValueSpec = { key: 'email', label: 'Email' };
const password: ValueSpec = { key: 'password', label: 'Password', secret: true, generate: true };

export const ITEM_SPECS: Record<ItemType, ItemSpec> = {
  login: {
    label: 'Login',
    plural: 'Logins',
    hasUrls: true,
    values: [
      username,
      email,
      password,
      { key: 'totp', label: 'One-time code', secret: true, placeholder: 'Setup key or otpauth:// link' },
    ],
  },
  note: { label: 'Secure note', plural: 'Secure notes', hasUrls: false, values: [] },
  card: {
    label: 'Card',
    plural: 'Cards',
    hasUrls: false,
    values: [
      { key: 'cardholder', label: 'Cardholder' },
      { key: 'brand', label: 'Brand' },
      { key: 'number', label: 'Card number', secret: true },
      { key: 'expiryMonth', label: 'Expiry month', placeholder: 'MM' },
      { key: 'expiryYear', label: 'Expiry year', placeholder: 'YYYY' },
      { key: 'code', label: 'Security code', secret: true },
      { key: 'pin', label: 'PIN', secret: true },
    ],
  },
  identity: {
    label: 'Identity',
    plural: 'Identities',
    hasUrls: false,
    values: [
      { key: 'honorific', label: 'Form of address', placeholder: 'Ms, Mr, Dr' },
      { key: 'firstName', label: 'First name' },
      { key: 'middleName', label: 'Middle name' },
      { key: 'lastName', label: 'Last name' },
      { key: 'company', label: 'Company' },
      email,
      { key: 'phone', label: 'Phone' },
      username,
      { key: 'address1', label: 'Address line 1' },
      { key: 'address2', label: 'Address line 2' },
      { key: 'address3', label: 'Address line 3' },
      { key: 'city', label: 'City' },
      { key: 'region', label: 'State or region' },
      { key: 'postalCode', label: 'Postal code' },
      { key: 'country', label: 'Country' },
      { key: 'birthDate', label: 'Date of birth', placeholder: 'YYYY-MM-DD' },
      { key: 'nationalId', label: 'National ID number', secret: true },
      { key: 'passport', label: 'Passport number', secret: true },
      { key: 'licence', label: 'Driving licence number', secret: true },
    ],
  },
  'api-key': {
    label: 'API key',
    plural: 'API keys',
    hasUrls: true,
    values: [
      { key: 'keyId', label: 'Key ID' },
      { key: 'key', label: 'Key', secret: true },
      { key: 'secret', label: 'Secret', secret: true, generate: true },
      { key: 'environment', label: 'Environment', placeholder: 'Production' },
      { key: 'expires', label: 'Expires', placeholder: 'YYYY-MM-DD' },
    ],
  },
  env: { label: 'Environment variables', plural: 'Environment variables', hasUrls: false, values: [] },
  'ssh-key': {
    label: 'SSH key',
    plural: 'SSH keys',
    hasUrls: false,
    values: [
      { key: 'privateKey', label: 'Private key', secret: true, multiline: true },
      { key: 'publicKey', label: 'Public key', multiline: true },
      { key: 'fingerprint', label: 'Fingerprint' },
      { key: 'passphrase', label: 'Passphrase', secret: true, generate: true },
    ],
  },
  server: {
    label: 'Server or device',
    plural: 'Servers and devices',
    hasUrls: false,
    values: [
      { key: 'kind', label: 'Kind', options: [...SERVER_KINDS.keys()] },
      { key: 'machine', label: 'Machine', placeholder: 'Host name, URL or IP address' },
      { key: 'domain', label: 'Domain' },
      username,
      password,
    ],
  },
};

/** A type from a newer release is shown like a note. */
export function specOf(type: string): ItemSpec {
  return Object.hasOwn(ITEM_SPECS, type) ? ITEM_SPECS[type as ItemType] : ITEM_SPECS.note;
}

export function valueSpecOf(type: string, key: string): ValueSpec | undefined {
  return specOf(type).values.find((spec) => spec.key === key);
}

/** A key that the type doesn't list counts as a secret: a newer release may have made it one. */
export function isSecretKey(type: string, key: string): boolean {
  const spec = valueSpecOf(type, key);
  return !spec || spec.secret === true;
}

/** Names one of a `ValueSpec`'s options. An unknown one is shown as it is stored. */
export function optionLabel(value: string): string {
  return SERVER_KINDS.get(value) ?? value;
}

/** Lucide icon names. */
export const FOLDER_ICONS = [
  'folder',
  'briefcase',
  'house',
  'users',
  'landmark',
  'credit-card',
  'shopping-cart',
  'mail',
  'globe',
  'server',
  'code',
  'gamepad-2',
  'plane',
  'heart',
  'graduation-cap',
  'star',
] as const;
