import type { ItemType } from '@/lib/items/item';
import { isObject, own, type JsonObject } from '@/lib/items/plain-data';
import type { Importer } from '../../importer';
import { listOf, membersOf, objectOf, textOf } from '../../input/json';
import { Draft, labelOf } from './draft';
import { addEntries } from './entries';
import { pathOf } from './folder-tree';

interface Kind {
  type: ItemType;
  /** The member that names an entry. */
  title: string;
  keys?: Record<string, string>;
}

const document = (key: string): Kind => ({
  type: 'identity',
  title: 'fullname',
  keys: { number: key, dateOfBirth: 'birthDate' },
});

/** Any other list holds secure notes. */
const KINDS: Record<string, Kind> = {
  AUTHENTIFIANT: { type: 'login', title: 'title', keys: { password: 'password', otpSecret: 'totp', otpUrl: 'totp' } },
  PAYMENTMEAN_PAYPAL: { type: 'login', title: 'name', keys: { password: 'password' } },
  PAYMENTMEANS_CREDITCARD: {
    type: 'card',
    title: 'name',
    keys: {
      owner: 'cardholder',
      cardNumber: 'number',
      securityCode: 'code',
      expireMonth: 'expiryMonth',
      expireYear: 'expiryYear',
    },
  },
  IDENTITY: {
    type: 'identity',
    title: 'fullName',
    keys: {
      firstName: 'firstName',
      middleName: 'middleName',
      lastName: 'lastName',
      pseudo: 'username',
      birthDate: 'birthDate',
    },
  },
  ADDRESS: {
    type: 'identity',
    title: 'addressName',
    keys: { addressFull: 'address1', city: 'city', state: 'region', zipcode: 'postalCode', country: 'country' },
  },
  IDCARD: document('nationalId'),
  PASSPORT: document('passport'),
  DRIVERLICENCE: document('licence'),
  BANKSTATEMENT: { type: 'note', title: 'BankAccountName' },
  SECURENOTE: { type: 'note', title: 'title' },
};
const SIGN_IN_NAMES = ['login', 'email', 'secondaryLogin'];

/** The export of Dashlane's desktop apps: one list for each kind of entry. */
export const dashlaneJson: Importer = {
  format: 'dashlane-json',
  formatName: 'Dashlane JSON',

  recognises: ({ json }) => isObject(json) && Object.keys(KINDS).some((name) => Array.isArray(json[name])),

  read(file, collector) {
    const { EMAIL, ...lists } = objectOf(file.json);
    for (const [name, list] of membersOf(lists)) addEntries(collector, list, (source) => readEntry(name, source), name);
    listOf(EMAIL).forEach((_, index) =>
      collector.skip(`EMAIL, item ${index + 1}`, 'The entry is only an email address that Dashlane offered in forms.'),
    );
  },
};

function readEntry(list: string, source: JsonObject): Draft {
  const { type, title, keys = {} } = own(KINDS, list) ?? { type: 'note', title: 'title' };
  const titleKey = Object.keys(source).find((key) => key.toLowerCase() === title.toLowerCase()) ?? title;
  const fallback = type === 'login' ? '' : textOf(source.bank) || labelOf(list);
  const draft = new Draft(type, textOf(source[titleKey]) || fallback, source.note);
  draft.addNotes(source.content);
  draft.addUrl(source.domain);
  draft.folder = pathOf([source.category]);
  if (type === 'login')
    for (const key of SIGN_IN_NAMES)
      draft.put(key === 'email' && draft.item.values.username ? 'email' : 'username', source[key], labelOf(key));
  draft.putAll(source, keys, [
    titleKey,
    'note',
    'content',
    'domain',
    'category',
    ...(type === 'login' ? SIGN_IN_NAMES : []),
  ]);
  return draft;
}
