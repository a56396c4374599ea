import { argon2id } from 'hash-wasm';
import { encode } from '@msgpack/msgpack';
import { strToU8, zipSync } from 'fflate';
import {
  createCipheriv,
  createHash,
  createHmac,
  generateKeyPairSync,
  pbkdf2Sync,
  randomBytes,
  scryptSync,
} from 'node:crypto';
import { readImport } from '@/lib/formats/read-import';

const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
const jwk = privateKey.export({ format: 'jwk' });
const ID = Buffer.from('00112233445566778899aabbccddeeff', 'hex');

/** What each product's passkey below must become. */
export const PASSKEY = {
  id: ID.toString('base64url'),
  site: 'orchard.example',
  userHandle: 'AQID',
  username: 'ada',
  key: privateKey.export({ type: 'pkcs8', format: 'der' }).toString('base64url'),
};
export const PASSWORD = ' p\\"ä\r\n ';
export const SEED = 'ORUW46JB';

export const bytesOf = (content) =>
  ArrayBuffer.isView(content) ? content : strToU8(typeof content === 'string' ? content : JSON.stringify(content));
export const open = (content, options = {}) => readImport(bytesOf(content), options);
export const zipOf = (files, level = 6) =>
  Buffer.from(
    zipSync(Object.fromEntries(Object.entries(files).map(([path, content]) => [path, bytesOf(content)])), { level }),
  );
export const fieldsOf = ({ item }) => item.fields.map(({ name, value, hidden }) => [name, value, hidden]);
export const filesOf = ({ files = [] }) => files.map(({ name, bytes }) => [name, Buffer.from(bytes).toString()]);

export const BITWARDEN = {
  encrypted: false,
  folders: [{ id: 'f', name: 'Work/Cloud' }],
  items: [
    {
      id: 'one',
      folderId: 'f',
      type: 1,
      name: 'Orchard',
      login: {
        password: PASSWORD,
        passwordRevisionDate: '2021-01-01T00:00:00.000Z',
        uris: [null, 0, 1, 2, 3, 4, 5].map((match) => ({ match, uri: `u${match}` })),
        fido2Credentials: [
          {
            credentialId: '00112233-4455-6677-8899-aabbccddeeff',
            keyValue: PASSKEY.key,
            rpId: PASSKEY.site,
            userHandle: 'AQID',
            userName: 'ada',
            counter: '0',
            discoverable: 'true',
          },
        ],
      },
      passwordHistory: [2019, 2020].map((year) => ({
        password: `in ${year}`,
        lastUsedDate: `${year}-01-01T00:00:00Z`,
      })),
    },
  ],
};

export async function sealedBitwarden(kdfType, password) {
  const salt = randomBytes(16).toString('base64');
  const hashedSalt = createHash('sha256').update(salt).digest();
  const key =
    kdfType === 0
      ? pbkdf2Sync(password, salt, 2, 32, 'sha256')
      : await argon2id({
          password,
          salt: hashedSalt,
          iterations: 2,
          memorySize: 1024,
          parallelism: 2,
          hashLength: 32,
          outputType: 'binary',
        });
  const expand = (info) => createHmac('sha256', key).update(`${info}\x01`).digest();
  const seal = (text) => {
    const iv = randomBytes(16);
    const cipher = createCipheriv('aes-256-cbc', expand('enc'), iv);
    const data = Buffer.concat([cipher.update(text), cipher.final()]);
    const mac = createHmac('sha256', expand('mac')).update(iv).update(data).digest();
    return `2.${[iv, data, mac].map((part) => part.toString('base64')).join('|')}`;
  };
  const settings = { salt, kdfType, kdfIterations: 2, kdfMemory: 1, kdfParallelism: 2 };
  return {
    encrypted: true,
    passwordProtected: true,
    ...settings,
    encKeyValidation_DO_NOT_EDIT: seal('check'),
    data: seal(JSON.stringify(BITWARDEN)),
  };
}

export const AEGIS = {
  version: 1,
  header: { slots: null, params: null },
  db: {
    version: 3,
    groups: [{ uuid: 'g', name: 'Games' }],
    entries: [
      {
        type: 'steam',
        name: 'a:da',
        issuer: 'Valve & Co',
        note: 'n',
        favorite: true,
        groups: ['g'],
        info: { secret: 'NVQWIZJNOVYC243FMVSC2MRNGAWWELLZ', algo: 'SHA1', digits: 5, period: 30 },
      },
      { type: 'hotp', name: 'ada', group: 'Old', info: { secret: SEED, algo: 'SHA1', digits: 6, counter: 7 } },
    ],
  },
};

export function sealedAegis(password) {
  const seal = (key, plain) => {
    const nonce = randomBytes(12);
    const cipher = createCipheriv('aes-256-gcm', key, nonce);
    const data = Buffer.concat([cipher.update(plain), cipher.final()]);
    return { data, params: { nonce: nonce.toString('hex'), tag: cipher.getAuthTag().toString('hex') } };
  };
  const [key, salt] = [randomBytes(32), randomBytes(32)];
  const wrapped = seal(scryptSync(password, salt, 32, { N: 16, r: 8, p: 1 }), key);
  const slot = {
    type: 1,
    n: 16,
    r: 8,
    p: 1,
    salt: salt.toString('hex'),
    key: wrapped.data.toString('hex'),
    key_params: wrapped.params,
  };
  const { data, params } = seal(key, JSON.stringify(AEGIS.db));
  return { version: 1, header: { slots: [{ type: 2 }, slot], params }, db: data.toString('base64') };
}

const puxItem = (categoryUuid, values, rest = {}) => ({
  categoryUuid,
  overview: { title: categoryUuid },
  details: {
    sections: [{ title: '', fields: Object.entries(values).map(([id, value]) => ({ id, title: id, value })) }],
  },
  ...rest,
});
const puxLogin = {
  categoryUuid: '001',
  favIndex: 2,
  state: 'archived',
  createdAt: 1e9,
  overview: {
    title: 'Orchard',
    url: 'https://a.example',
    urls: [{ url: 'https://a.example', mode: 'host' }],
    tags: ['t'],
  },
  details: {
    loginFields: [
      { designation: 'password', value: PASSWORD },
      { name: 'pin', fieldType: 'P', value: '0042' },
      { name: 'go', fieldType: 'I', value: 'Sign in' },
    ],
    sections: [
      {
        title: 'More',
        fields: [
          { id: 'TOTP_a', value: { totp: SEED } },
          { title: 'Mail', value: { email: { email_address: 'a@b.example' } } },
        ],
      },
    ],
    passwordHistory: [{ value: 'older', time: 1.1e9 }],
  },
};
export const ONE_PUX = {
  accounts: [
    {
      attrs: { accountName: 'Ada' },
      vaults: [
        {
          attrs: { name: 'Private' },
          items: [
            puxLogin,
            puxItem('002', {
              ccnum: { creditCardNumber: '4111' },
              type: { creditCardType: 'mc' },
              expiry: { monthYear: 203001 },
            }),
            puxItem('004', { birthdate: { date: -43140 }, address: { address: { street: '1 Lane', zip: '007' } } }),
            puxItem('110', {
              url: { string: 'attic' },
              password: { concealed: 'p' },
              key: { file: { fileName: 'a.csv', documentId: 'd1' } },
            }),
            puxItem('112', { credential: { concealed: 'k' }, hostname: { string: 'api.example' } }),
            puxItem('114', {
              private_key: { sshKey: { privateKey: 'k', metadata: { privateKey: 'k', publicKey: 'pub' } } },
            }),
            { item: puxItem('101', { iban: { string: 'X1' } }, { trashed: true }) },
            puxItem('006', {}, { details: { documentAttributes: { fileName: 'b.txt', documentId: 'd2' } } }),
          ],
        },
      ],
    },
  ],
};

export const PIF_RECORDS = [
  { typeName: 'system.folder.Regular', uuid: 'in', folderUuid: 'out', title: 'Inner' },
  {
    typeName: 'wallet.financial.CreditCard',
    uuid: 'card',
    folderUuid: 'in',
    title: 'Card',
    openContents: { faveIndex: 1, tags: ['t'] },
    secureContents: {
      ...{ ccnum: '4111', expiry_mm: '1', expiry_yy: '2030', cvv: '007' },
      sections: [
        {
          fields: [
            { k: 'string', n: 'ccnum', v: '4111' },
            { k: 'monthYear', n: 'expiry', v: 203001 },
          ],
        },
      ],
    },
  },
  { typeName: 'system.folder.Regular', uuid: 'out', title: 'Outer' },
  {
    category: '001',
    overview: { title: 'Windows', URLs: [{ u: 'https://a.example' }] },
    details: { fields: [{ designation: 'password', value: PASSWORD }] },
  },
];
export const pifOf = (records) =>
  records
    .map(
      (record) =>
        `${typeof record === 'string' ? record : JSON.stringify(record)}\r\n***5642bee8-a5ff-11dc-8314-0800200c9a66***\r\n`,
    )
    .join('');

const coseParts = Object.entries({ '-2': jwk.x, '-3': jwk.y, '-4': jwk.d }).map(([label, part]) => [
  { t: 'int', c: Number(label) },
  { t: 'bytes', c: [...Buffer.from(part, 'base64url')] },
]);
const storedPasskey = encode({ key: { par: coseParts }, cid: [...ID], rid: PASSKEY.site, uhd: [1, 2, 3], cnt: null });
const protonItem = (type, content, rest = {}) => ({
  data: { type, metadata: { name: type, note: '' }, content },
  state: 1,
  ...rest,
});
export const PROTON = {
  vaults: {
    v: {
      name: 'Personal',
      folders: [{ folderId: 'f', parentFolderId: null, name: 'Shops' }],
      items: [
        protonItem(
          'login',
          {
            ...{
              itemEmail: 'a@b.example',
              itemUsername: '',
              password: PASSWORD,
              urls: ['a'],
              autofillUrls: [
                { url: 'a', mode: 0 },
                { url: 'b', mode: 2 },
              ],
            },
            passkeys: [
              { userName: 'ada', content: Buffer.from(encode({ c: [...storedPasskey], v: 1 })).toString('base64') },
              { content: 'AAAA' },
            ],
          },
          { folderId: 'f', files: ['scan.0a1b2c3d4e5f.txt'] },
        ),
        protonItem('alias', {}, { aliasEmail: 'alias@b.example' }),
        protonItem('creditCard', { number: '4111', expirationDate: '012030', cardType: 2 }),
        protonItem('identity', {
          firstName: 'Ada',
          extraSections: [
            { sectionName: 'S', sectionFields: [{ fieldName: 'F', type: 'hidden', data: { content: 'x' } }] },
          ],
        }),
        protonItem('wifi', { ssid: 'Attic', password: 'p', security: 2 }),
        protonItem('sshKey', { privateKey: 'k' }, { state: 2 }),
      ],
    },
  },
};

export const KEEPER = {
  records: [
    {
      title: 'Orchard',
      $type: 'login',
      password: PASSWORD,
      folders: [{ shared_folder: 'Team', folder: 'A\\B\\\\C' }, { folder: 'Other' }],
      custom_fields: {
        '$oneTimeCode::1': SEED,
        '$text:Colour:1': ['green', 'red'],
        Door: '0042',
        $passkey: {
          privateKey: jwk,
          credentialId: PASSKEY.id,
          userId: 'AQID',
          relyingParty: PASSKEY.site,
          username: 'ada',
          signCount: 0,
        },
      },
    },
    {
      title: 'Card',
      $type: 'bankCard',
      custom_fields: {
        '$paymentCard::1': { cardNumber: '4111', cardExpirationDate: '01/2030' },
        '$text:cardholderName:1': 'Ada',
      },
    },
    { title: 'Note', $type: 'encryptedNotes', custom_fields: { '$note::1': 'text' } },
  ],
};

export const ENPASS = {
  folders: [
    { uuid: 'a', parent_uuid: 'b', title: 'Loop' },
    { uuid: 'b', parent_uuid: 'a', title: 'Top' },
  ],
  items: [
    {
      ...{ title: 'Orchard', category: 'computer', template_type: 'computer.other', folders: ['a'], archived: 1 },
      attachments: [{ name: 'a.txt', data: btoa('attached') }],
      fields: [
        { order: 1, type: 'email', value: 'a@b.example' },
        {
          order: 2,
          type: 'password',
          value: PASSWORD,
          history: [{ value: 'older', updated_at: 1e9, encrypted: false }],
        },
        { order: 4, type: 'text', label: 'Answer', sensitive: 1, value: '0042' },
        { order: 3, type: 'section', label: 'Recovery' },
      ],
    },
    {
      title: 'Card',
      category: 'creditcard',
      template_type: 'creditcard.default',
      fields: [{ type: 'ccExpiry', value: '01/30' }],
    },
  ],
};

export const DASHLANE = {
  AUTHENTIFIANT: [
    {
      title: 'Orchard',
      domain: 'a.example',
      login: 'ada',
      email: 'a@b.example',
      secondaryLogin: 'two',
      password: PASSWORD,
    },
  ],
  BANKSTATEMENT: [{ BankAccountName: 'Bank', BankAccountIBAN: 'X1' }],
  EMAIL: [{ email: 'a@b.example' }],
};

export const CXF_ACCOUNT = {
  collections: [
    { title: 'Work', items: [{ item: 'a' }], subCollections: [{ title: 'Cloud', items: [{ item: 'a' }] }] },
  ],
  items: [
    {
      id: 'a',
      title: 'Orchard',
      scope: { urls: ['https://a.example'], androidApps: [{ bundleId: 'example.a' }] },
      credentials: [
        { type: 'totp', secret: 'NVQWIZJNOVYC243FMVSC2MRNGAWWELLZ', period: 30, digits: 5, algorithm: 'steam' },
        { type: 'basic-auth', password: { fieldType: 'concealed-string', value: PASSWORD } },
        {
          type: 'passkey',
          credentialId: PASSKEY.id,
          rpId: PASSKEY.site,
          username: 'ada',
          userHandle: 'AQID',
          key: PASSKEY.key,
        },
        {
          type: 'custom-fields',
          label: 'More',
          fields: [{ fieldType: 'concealed-string', label: 'Door', value: '0042' }],
        },
        { type: 'from-the-future', hologram: 'kept' },
      ],
    },
  ],
};

export const SAFARI_CARDS = { payment_cards: [{ card_name: 'Card', card_number: '4111', card_expiration_month: 1 }] };
