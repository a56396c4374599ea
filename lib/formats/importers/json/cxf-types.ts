import type { ItemType } from '@/lib/items/item';

/** An extension's name starts with the exporter's domain, and a self-hosted program has none of its own. */
export const EXPORTER_ID = 'strongroom.invalid';
export const ORIGIN_EXTENSION = `${EXPORTER_ID}/origin`;

interface CredentialType {
  type: ItemType;
  /** The credential's members, and our keys. */
  keys: Record<string, string>;
}

/** The first of these that an item holds decides its type. */
export const CREDENTIAL_TYPES: Record<string, CredentialType> = {
  'basic-auth': { type: 'login', keys: { username: 'username', password: 'password' } },
  passkey: { type: 'login', keys: {} },
  'credit-card': {
    type: 'card',
    keys: { number: 'number', fullName: 'cardholder', cardType: 'brand', verificationNumber: 'code', pin: 'pin' },
  },
  'ssh-key': { type: 'ssh-key', keys: {} },
  'api-key': { type: 'api-key', keys: { key: 'key', username: 'keyId', expiryDate: 'expires' } },
  wifi: { type: 'server', keys: { passphrase: 'password' } },
  'person-name': {
    type: 'identity',
    keys: { title: 'honorific', given: 'firstName', given2: 'middleName', surname: 'lastName' },
  },
  address: {
    type: 'identity',
    keys: {
      streetAddress: 'address1',
      city: 'city',
      territory: 'region',
      postalCode: 'postalCode',
      country: 'country',
      tel: 'phone',
    },
  },
  passport: {
    type: 'identity',
    keys: { passportNumber: 'passport', nationalIdentificationNumber: 'nationalId', birthDate: 'birthDate' },
  },
  'drivers-license': { type: 'identity', keys: { licenseNumber: 'licence', birthDate: 'birthDate' } },
  'identity-document': { type: 'identity', keys: { identificationNumber: 'nationalId', birthDate: 'birthDate' } },
  totp: { type: 'login', keys: {} },
  'generated-password': { type: 'login', keys: { password: 'password' } },
};

export function typeOfCredentials(credentials: { type?: unknown }[]): ItemType {
  const held = new Set(credentials.map(({ type }) => type));
  return Object.entries(CREDENTIAL_TYPES).find(([name]) => held.has(name))?.[1].type ?? 'note';
}
