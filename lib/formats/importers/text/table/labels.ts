import type { ItemType } from '@/lib/items/item';

/** Longer ones are nobody's standard label. */
const MAX_LABEL_LENGTH = 100;

const USERNAME = 'username user login loginname userid';
const EMAIL = 'email emailaddress';

/**
 * What products call each type's values, without case, spaces or signs. `url` and `expiry` are no keys of
 * `Item.values`: the first is a website, and the second is split into month and year.
 */
const LABELS: Partial<Record<ItemType, Record<string, string>>> = {
  login: {
    username: USERNAME,
    email: EMAIL,
    password: 'password loginpassword',
    totp: 'totp otp otpauth onetimecode onetimepassword totpsecretkey tfckeeper',
    url: 'url website',
  },
  card: {
    cardholder: 'cardholder cardholdername nameoncard cardname owner ccname',
    brand: 'type brand cardtype',
    number: 'number cardnumber ccnum',
    expiry: 'expiry expires expirydate expirationdate cardexpiry ccexp',
    code: 'cvv cvc securitycode verificationnumber cardcvv cccsc',
    pin: 'pin cardpin',
  },
  identity: {
    honorific: 'title',
    firstName: 'firstname',
    middleName: 'middlename initial',
    lastName: 'lastname',
    company: 'company organization',
    email: EMAIL,
    phone: 'phone phonenumber defaultphone mobilephone',
    username: USERNAME,
    address1: 'address address1 street streetaddress',
    address2: 'address2',
    address3: 'address3',
    city: 'city citytown',
    region: 'state stateorprovince',
    postalCode: 'zip zipcode zippostalcode ziporpostalcode postalcode',
    country: 'country countryorregion',
    birthDate: 'birthday birthdate dateofbirth',
    nationalId: 'ssn socialsecuritynumber',
    passport: 'passportnumber',
    licence: 'licensenumber',
  },
  'ssh-key': { privateKey: 'privatekey', publicKey: 'publickey', passphrase: 'passphrase', fingerprint: 'fingerprint' },
  server: { machine: 'hostname host server ipaddress', domain: 'domain', username: USERNAME, password: 'password' },
};

const PLACES = new Map(
  Object.entries(LABELS).flatMap(([type, places]) =>
    Object.entries(places).flatMap(([place, labels]) => labels.split(' ').map((label) => [`${type} ${label}`, place])),
  ) as [string, string][],
);

/** Labels whose value is plainly no secret. */
const OPEN_LABELS = new Set(
  [
    `${USERNAME} ${EMAIL} url website name fullname firstname middlename lastname gender sex company jobtitle`,
    'occupation department phone phonenumber mobilephone eveningphone secondphonenumber workphonenumber workemail fax',
    'address city county state country floor zip zipcode timezone placeofbirth placeofissue nationality emailtype',
    'bankname issuingbank branchaddress branchphone accounttype accountholder accountname type date startdate',
    'issuedate expirationdate expirydate validfrom hostname server port database ssid connectiontype connectionmode',
    'format bitstrength version publisher description securityquestion',
  ].flatMap((line) => line.split(' ')),
);

/** 1Password writes `Number(ccnum)` on a Mac and `DETAILS 2: NUMBER` on Windows. */
function labelKey(label: string): string {
  if (label.length > MAX_LABEL_LENGTH) return '';
  return label
    .normalize('NFKC')
    .toLowerCase()
    .replace(/^.*\d: |\(\w+\)$|[^\p{L}\p{N}]/gu, '');
}

/** The key in `Item.values`, `url` or `expiry`; undefined if the type has no place for a value with this label. */
export function placeOf(type: ItemType, label: string): string | undefined {
  return PLACES.get(`${type} ${labelKey(label)}`);
}

export function isOpenLabel(label: string): boolean {
  return OPEN_LABELS.has(labelKey(label));
}
