import type { ItemType, ItemUrl } from '@/lib/items/item';

export interface BitwardenType {
  number: number;
  type: ItemType;
  /** The member of an item that holds this type's values. */
  section: string;
  /** Bitwarden's keys in that member, and ours. */
  keys: Record<string, string>;
}

const sameKeys = (...keys: string[]) => Object.fromEntries(keys.map((key) => [key, key]));

export const LOGIN: BitwardenType = {
  number: 1,
  type: 'login',
  section: 'login',
  keys: sameKeys('username', 'password', 'totp'),
};
export const NOTE: BitwardenType = { number: 2, type: 'note', section: 'secureNote', keys: {} };

export const BITWARDEN_TYPES: BitwardenType[] = [
  LOGIN,
  NOTE,
  {
    number: 3,
    type: 'card',
    section: 'card',
    keys: {
      ...sameKeys('brand', 'number', 'code'),
      cardholderName: 'cardholder',
      expMonth: 'expiryMonth',
      expYear: 'expiryYear',
    },
  },
  {
    number: 4,
    type: 'identity',
    section: 'identity',
    keys: {
      ...sameKeys('firstName', 'middleName', 'lastName', 'company', 'email', 'phone', 'username'),
      ...sameKeys('address1', 'address2', 'address3', 'city', 'postalCode', 'country'),
      title: 'honorific',
      state: 'region',
      ssn: 'nationalId',
      passportNumber: 'passport',
      licenseNumber: 'licence',
    },
  },
  {
    number: 5,
    type: 'ssh-key',
    section: 'sshKey',
    keys: { ...sameKeys('privateKey', 'publicKey'), keyFingerprint: 'fingerprint' },
  },
];

/** Bitwarden's number for each of our rules. */
export const MATCH_NUMBERS: Record<NonNullable<ItemUrl['match']>, number> = { domain: 0, host: 1, exact: 3, never: 5 };

export const FIELD_TYPES = { text: 0, hidden: 1, boolean: 2, linked: 3 } as const;

/** Marks a passkey's id that is in base64url rather than a UUID. */
export const BASE64_ID = 'b64.';
