import { own } from '@/lib/items/plain-data';
import type { Importer } from '../../importer';
import { nameKey } from '../../input/csv';
import { csvImporter, type Dialect } from './table/dialect';
import * as to from './table/places';

const credentials: Dialect = {
  signature: ['username', 'username2', 'title', 'password'],
  columns: {
    title: to.title,
    username: to.username,
    username2: to.value('username', 'Username 2'),
    username3: to.value('username', 'Username 3'),
    password: to.password,
    note: to.notes,
    url: to.url,
    category: to.folder('/'),
    otpurl: to.totp,
    otpsecret: to.totp,
  },
  finish: ({ draft }) => (draft.type = 'login'),
};

const secureNotes: Dialect = {
  signature: ['title', 'note'],
  isClosed: true,
  columns: { title: to.title, note: to.notes, category: to.folder('/') },
  finish: ({ draft }) => (draft.type = 'note'),
};

const payments: Dialect = {
  signature: ['type', 'accountname', 'ccnumber'],
  columns: {
    name: to.title,
    note: to.notes,
    ccnumber: to.value('number'),
    code: to.value('code'),
    expirationmonth: to.value('expiryMonth'),
    expirationyear: to.value('expiryYear'),
    routingnumber: to.hiddenField('Routing number'),
    accountnumber: to.hiddenField('Account number'),
    issuingbank: to.openField('Bank'),
    country: to.openField('Country'),
    type: to.ignore,
    accountname: to.ignore,
    accountholder: to.ignore,
  },
  // A card's holder is in `account_name` unless `account_holder` is filled too.
  finish({ draft, cell }) {
    const [name, holder] = [cell('accountname'), cell('accountholder')];
    const isCard = /card/i.test(cell('type')) || cell('ccnumber') !== '';
    draft.type = isCard ? 'card' : 'note';
    if (!isCard) draft.field('Kind', /^bank/i.test(cell('type')) ? 'Bank account' : cell('type'), false);
    draft.value('cardholder', isCard ? holder || name : holder, 'Account holder');
    if (!isCard || holder || !draft.item.title) draft.text('title', name, 'Account name');
  },
};

const DOCUMENTS: Record<string, { label: string; key?: string }> = {
  card: { label: 'ID card', key: 'nationalId' },
  passport: { label: 'Passport', key: 'passport' },
  license: { label: 'Driving licence', key: 'licence' },
  socialsecurity: { label: 'Social security number', key: 'nationalId' },
  taxnumber: { label: 'Tax number' },
};

const ids: Dialect = {
  signature: ['type', 'number', 'name', 'issuedate', 'expirationdate'],
  columns: {
    name: to.openField('Name'),
    issuedate: to.openField('Issued'),
    expirationdate: to.openField('Expires'),
    placeofissue: to.openField('Place of issue'),
    state: to.value('region'),
    type: to.ignore,
    number: to.ignore,
  },
  finish({ draft, cell }) {
    const { label, key } = own(DOCUMENTS, nameKey(cell('type'))) ?? { label: cell('type') };
    draft.type = 'identity';
    draft.item.title = cell('name') ? `${label} (${cell('name')})` : label;
    if (key) draft.value(key, cell('number'));
    else draft.field('Number', cell('number'));
  },
};

/** A row is a name, an address, an email address, a phone number, a company or a website. */
const personalInfo: Dialect = {
  signature: ['type', 'firstname', 'lastname', 'itemname|placeofbirth'],
  columns: {
    itemname: to.title,
    placeofbirth: to.openField('Place of birth'),
    emailtype: to.openField('Kind of email'),
    addressrecipient: to.openField('Recipient'),
    addressbuilding: to.openField('Building'),
    addressapartment: to.openField('Apartment'),
    addressfloor: to.openField('Floor'),
    addressdoorcode: to.hiddenField('Door code'),
    jobtitle: to.openField('Job title'),
    url: to.url,
    type: to.ignore,
  },
  finish({ draft, cell }) {
    draft.type = 'identity';
    draft.item.title ||= `${cell('firstname')} ${cell('lastname')}`;
    if (nameKey(cell('type')) === 'company') draft.value('company', cell('itemname'));
  },
};

/** The five files of Dashlane's zip. */
export const dashlaneCsv: Importer = csvImporter(
  'dashlane-csv',
  'Dashlane CSV',
  credentials,
  payments,
  ids,
  personalInfo,
  secureNotes,
);
