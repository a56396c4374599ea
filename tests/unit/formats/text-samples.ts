import Papa from 'papaparse';

const SITE = 'https://pear.example/';
const SEED = 'ORUW46JB';
const PASSWORD = ' k7#Q,"x\\9';
const LOGIN = { type: 'login', title: 'Pear', username: 'ada', password: PASSWORD, urls: [SITE] };

const open = (name, value) => ({ name, value, hidden: false });
const hidden = (name, value) => ({ name, value, hidden: true });

/** A header, and each row by the header's names. `more` goes past the header. */
function table(header, ...rows) {
  const names = header.split(',');
  const cells = rows.map(({ more = [], ...row }) => [...names.map((name) => row[name] ?? ''), ...more]);
  return Papa.unparse([names, ...cells]);
}

const bare = (...rows) => Papa.unparse(rows, { quotes: true });

/** Google Authenticator's protocol buffer, for messages whose parts are under 128 bytes. */
export function migrationLink(accounts, { size = 1, index = 0 } = {}) {
  const bytes = (field, content) => [field * 8 + 2, Buffer.from(content).length, ...Buffer.from(content)];
  const encoded = accounts.flatMap(({ secret, name, issuer, algorithm = 1, digits = 1, type = 2 }) =>
    bytes(1, [...bytes(1, secret), ...bytes(2, name), ...bytes(3, issuer), 32, algorithm, 40, digits, 48, type, 56, 7]),
  );
  const payload = Buffer.from([...encoded, 16, 1, 24, size, 32, index, 40, 0xff, 0x01]);
  return `otpauth-migration://offline?data=${encodeURIComponent(payload.toString('base64'))}`;
}

const own = { username: 'ada', password: PASSWORD };
const titled = { Title: 'Pear', URL: SITE, Username: 'ada', Password: PASSWORD };
const PEM = '-----BEGIN RSA PRIVATE KEY-----\nProc-Type: 4,ENCRYPTED\n\nAAAA\n-----END RSA PRIVATE KEY-----';

/** A small file of each product, and what it holds. */
export const TEXT_SAMPLES = [
  {
    name: 'Firefox',
    format: 'firefox-csv',
    text: table('url,username,password,httpRealm,formActionOrigin,guid,timeCreated,timeLastUsed,timePasswordChanged', {
      ...own,
      url: SITE,
      formActionOrigin: SITE,
      guid: '{1}',
      timeCreated: '1500000000000',
    }),
    items: [{ ...LOGIN, title: 'pear.example', fields: [], createdAt: '2017-07-14T02:40:00.000Z' }],
  },
  {
    name: 'Safari',
    format: 'safari-csv',
    text: table('Title,URL,Username,Password,Notes,OTPAuth', { ...titled, OTPAuth: SEED }),
    items: [{ ...LOGIN, totp: SEED }],
  },
  {
    name: 'Bitwarden',
    format: 'bitwarden-csv',
    text: table('collections,type,name,notes,fields,reprompt,login_uri,login_username,login_password,login_totp', {
      collections: 'Work/Cloud,Sales',
      type: 'login',
      name: 'Pear',
      fields: 'Door: 00: 42\nPoem: one\ntwo',
      reprompt: '0',
      login_uri: `${SITE}?a=1,2,https://fig.example`,
      login_password: PASSWORD,
    }),
    items: [
      {
        password: PASSWORD,
        urls: [`${SITE}?a=1,2`, 'https://fig.example'],
        folder: 'Work/Cloud',
        tags: ['Sales'],
        fields: [hidden('Door', '00: 42'), hidden('Poem', 'one\ntwo')],
      },
    ],
  },
  {
    name: '1Password 8',
    format: '1password-csv',
    text: table('Title,URL,Username,Password,OTPAuth,Favorite,Archived,Tags,Notes', {
      ...titled,
      Favorite: 'true',
      Archived: 'true',
      Tags: 'a;b',
    }),
    items: [{ ...LOGIN, pinned: true, tags: ['Archived', 'a', 'b'] }],
  },
  {
    name: '1Password 7',
    format: '1password-csv',
    text: table('UUID,TITLE,SCOPE,1: CARDHOLDER NAME,2: NUMBER,3: EXPIRY DATE', {
      TITLE: 'Visa',
      '1: CARDHOLDER NAME': 'Ada',
      '2: NUMBER': '4111',
      '3: EXPIRY DATE': '203001',
    }),
    items: [{ type: 'card', values: { cardholder: 'Ada', number: '4111', expiryMonth: '01', expiryYear: '2030' } }],
  },
  {
    name: 'LastPass',
    format: 'lastpass-csv',
    text: table(
      'url,username,password,totp,extra,name,grouping,fav',
      { ...own, url: SITE, name: 'Pear', totp: SEED, grouping: 'Work\\A/B', fav: '1' },
      { url: 'http://group', grouping: 'Empty' },
      { url: 'http://sn', extra: `NoteType:SSH Key\nLanguage:en\nPrivate Key:${PEM}\nDate:,,\nNotes:a\r\nb:c ` },
      { url: 'http://sn', extra: 'NoteType:Address\nBirthday:May,3,1990\nPhone:{"num":"555","ext":""}\nNotes:' },
      { url: 'http://sn', extra: 'NoteType:Passport\nNumber:007\nNotes:', grouping: '(none)' },
    ),
    folders: ['Work', 'Work/A/B', 'Empty'],
    items: [
      { ...LOGIN, totp: SEED, pinned: true },
      { type: 'ssh-key', values: { privateKey: PEM }, notes: 'a\r\nb:c ', fields: [] },
      { type: 'identity', values: { birthDate: '1990-05-03', phone: '555' } },
      { type: 'note', fields: [open('Kind', 'Passport'), hidden('Number', '007')] },
    ],
  },
  {
    name: 'KeePass',
    format: 'keepass-csv',
    isTable: false,
    text: String.raw`"Account","Login Name","Password","Web Site","Comments"
"Pear","ada","p\\q\"r","","ends in \\"
"Fig","","\",\"","","C:\temp"`,
    items: [
      { password: 'p\\q"r', notes: 'ends in \\' },
      { password: '","', notes: 'C:\\temp' },
    ],
  },
  {
    name: 'KeePassXC',
    format: 'keepassxc-csv',
    text: table(
      'Group,Title,Username,Password,URL,Notes,TOTP,Icon,Last Modified,Created',
      { ...titled, Group: 'Root/Work/Cloud/Staging', Icon: '0', 'Last Modified': '2021-02-03T04:05:06Z' },
      { Group: 'Root/Recycle Bin', Title: 'Old' },
    ),
    folders: ['Work', 'Work/Cloud', 'Work/Cloud/Staging'],
    items: [{ ...LOGIN, fields: [], updatedAt: '2021-02-03T04:05:06.000Z' }, { trashed: true }],
  },
  {
    name: 'Dashlane logins',
    format: 'dashlane-csv',
    text: table('username,username2,username3,title,password,note,url,category,otpSecret', {
      ...own,
      title: 'Pear',
      url: SITE,
      username2: 'bob',
      otpSecret: SEED,
    }),
    items: [{ ...LOGIN, totp: SEED, fields: [open('Username 2', 'bob')] }],
  },
  {
    name: 'Dashlane notes',
    format: 'dashlane-csv',
    text: table('title,note,category', { title: 'Memo', note: ' a\nb', category: 'Home' }),
    items: [{ type: 'note', notes: ' a\nb', folder: 'Home' }],
  },
  {
    name: 'Dashlane payments',
    format: 'dashlane-csv',
    text: table(
      'type,account_name,account_holder,cc_number,code,account_number',
      { type: 'payment_card', account_name: 'Ada', cc_number: '4111', code: '007' },
      { type: 'bank', account_name: 'Savings', account_holder: 'Ada', account_number: '0042' },
    ),
    items: [
      { type: 'card', values: { cardholder: 'Ada', number: '4111', code: '007' } },
      {
        title: 'Savings',
        fields: [hidden('Account number', '0042'), open('Kind', 'Bank account'), open('Account holder', 'Ada')],
      },
    ],
  },
  {
    name: 'Dashlane IDs',
    format: 'dashlane-csv',
    text: 'type,number,name,issue_date,expiration_date,place_of_issue,state\npassport,P1,Ada,,,,',
    items: [{ type: 'identity', title: 'Passport (Ada)', values: { passport: 'P1' } }],
  },
  {
    name: 'Dashlane personal info',
    format: 'dashlane-csv',
    text: 'type,title,first_name,last_name,item_name,zip,address_door_code\nname,Ms,Ada,King,,007,42',
    items: [{ title: 'Ada King', values: { honorific: 'Ms', postalCode: '007' }, fields: [hidden('Door code', '42')] }],
  },
  {
    name: 'Dashlane before 2021',
    format: 'dashlane-legacy-csv',
    isTable: false,
    text: bare(['Pear', SITE, 'ada', PASSWORD, 'n'], ['Fig', 'fig.example', 'bob', 'b@fig.example', 'Zz81!a', '']),
    items: [LOGIN, { username: 'bob', password: 'Zz81!a', fields: [{ value: 'b@fig.example' }] }],
  },
  {
    name: 'Proton Pass',
    format: 'protonpass-csv',
    text: table(
      'type,name,url,email,username,password,note,totp,createTime,modifyTime,vault',
      { ...own, type: 'login', name: 'Pear', url: SITE, note: '{"note":1}', vault: 'A/B' },
      { type: 'creditCard', note: '{"number":"4111","cardType":0,"expirationDate":"2030-04","note":"n"}' },
    ),
    folders: ['A/B'],
    items: [
      { ...LOGIN, notes: '{"note":1}' },
      { type: 'card', values: { number: '4111', expiryMonth: '04' }, notes: 'n', fields: [] },
    ],
  },
  {
    name: 'NordPass',
    format: 'nordpass-csv',
    text: table(
      'name,url,additional_urls,username,password,note,cardholdername,cardnumber,expirydate,folder,custom_fields',
      { name: 'Empty' },
      { ...own, name: 'Pear', additional_urls: `["${SITE}"]`, custom_fields: '[{"label":"Door","value":"42"}]' },
      { name: 'Visa', cardnumber: '4111', expirydate: '4 / 30' },
    ),
    folders: ['Empty'],
    items: [
      { ...LOGIN, fields: [hidden('Door', '42')] },
      { type: 'card', values: { number: '4111', expiryMonth: '04', expiryYear: '2030' } },
    ],
  },
  {
    name: 'Keeper',
    format: 'keeper-csv',
    text: bare(['Cloud', 'Pear', 'ada', PASSWORD, SITE, '', 'Work#edit', 'Door', '0042', 'TFC:Keeper', SEED]),
    items: [{ ...LOGIN, folder: 'Work/Cloud', totp: SEED, fields: [hidden('Door', '0042')] }],
  },
  {
    name: 'Enpass 6',
    format: 'enpass-csv',
    text: bare(
      ['Pear', 'Username', 'ada', '*Password', PASSWORD, 'Website', SITE, '*Answer', ''],
      ['Visa', 'Cardholder', 'Ada', 'Number', '4111', '*CVC', '007', 'a note'],
    ),
    items: [
      { ...LOGIN, notes: '', fields: [] },
      { type: 'card', values: { code: '007' }, notes: 'a note' },
    ],
  },
  {
    name: 'RoboForm',
    format: 'roboform-csv',
    text: table('Name,Url,MatchUrl,Login,Pwd,Note,Folder,RfFieldsV2', {
      Url: SITE,
      MatchUrl: SITE,
      Login: 'ada',
      Pwd: "'@p,w",
      Folder: '/Work',
      RfFieldsV2: 'User ID$,,,txt,ada',
      more: [`Password$,,,pwd,"'@p,w"`, `TOTP KEY$,,,txt,${SEED}`, 'Door,,,pwd,0042'],
    }),
    items: [{ password: '@p,w', urls: [SITE], totp: SEED, folder: 'Work', fields: [hidden('Door', '0042')] }],
  },
  {
    name: 'Zoho Vault',
    format: 'zoho-csv',
    text: table('Password Name,Password URL,SecretData,CustomData,Folder Name', {
      'Password Name': 'Pear',
      'Password URL': SITE,
      SecretData: `SecretType:Web Account\nUser Name:ada\nPassword:${PASSWORD}\n`,
      CustomData: 'Door:00:42\n',
    }),
    items: [{ ...LOGIN, fields: [hidden('Door', '00:42')] }],
  },
  {
    name: 'Zoho Vault’s general CSV',
    format: 'zoho-csv',
    text: bare(['Secret Name', 'Secret URL', 'Notes'], ['Pear', SITE, '', 'ada', PASSWORD, '0042']),
    items: [{ ...LOGIN, fields: [{ value: '0042' }] }],
  },
  {
    name: 'Padloc',
    format: 'padloc-csv',
    text: table('name,tags,Username,Password,URL,Door', { ...titled, name: 'Pear', tags: 'a,b', Door: '42' }),
    items: [{ ...LOGIN, tags: ['a', 'b'], fields: [hidden('Door', '42')] }],
  },
  {
    name: 'Buttercup, with a group after its entry and one that is its own parent',
    format: 'buttercup-csv',
    text: '!type,!group_id,!group_name,!group_parent,title,password,id\nentry,b,,,Pear,pw,e\ngroup,b,B,a\ngroup,a,A,a',
    items: [{ password: 'pw', folder: 'A/B', fields: [] }],
  },
  {
    name: 'SafeInCloud',
    format: 'safeincloud-csv',
    text: table('Title,Login,Password,URL,Notes,OTP', { ...titled, Login: 'ada', OTP: SEED }),
    items: [{ ...LOGIN, totp: SEED }],
  },
  {
    name: 'Synology C2',
    format: 'synology-c2-csv',
    text: table('Display_Name,Login_URLs,Login_Username,Login_Password,Others', {
      Login_URLs: `${SITE}\nfig.example`,
      Others: '{"Custom":[{"Type":"Password","Password_Title":"Door","Password":"42"}]}',
    }),
    items: [{ urls: [SITE, 'fig.example'], fields: [hidden('Door', '42')] }],
  },
  {
    name: 'Strongroom, with a damaged cell',
    format: 'strongroom-csv',
    text: table('name,password,strongroom_type,custom_fields', { password: "''=1", custom_fields: '[{"name":1}]' }),
    items: [{ password: "'=1", fields: [hidden('custom_fields', '[{"name":1}]')] }],
  },
  {
    name: '.env',
    format: 'dotenv',
    isTable: false,
    text: '# Staging\nexport A="name,url\nusername,password" # two lines\nB=\n',
    items: [
      {
        type: 'env',
        notes: '# Staging\nA # two lines',
        fields: [hidden('A', 'name,url\nusername,password'), hidden('B', '')],
      },
    ],
  },
  {
    name: 'otpauth links',
    format: 'otpauth-uris',
    isTable: false,
    text: `otpauth://totp/Pear%20Inc:ada:2?secret=${SEED}\r\n\r\n otpauth://steam/bob?secret=${SEED}&issuer=Steam `,
    items: [
      { title: 'Pear Inc', username: 'ada:2' },
      { title: 'Steam', totp: `otpauth://steam/bob?secret=${SEED}&issuer=Steam` },
    ],
  },
  {
    name: 'Google Authenticator',
    format: 'otpauth-uris',
    isTable: false,
    text: migrationLink([
      { secret: 'tiny!', name: 'zoë', issuer: 'A&B', algorithm: 2, digits: 2 },
      { secret: 'tiny!', name: 'bob', issuer: '', type: 1 },
    ]),
    items: [
      {
        title: 'A&B',
        username: 'zoë',
        totp: `otpauth://totp/zo%C3%AB?secret=${SEED}&issuer=A%26B&algorithm=SHA256&digits=8&period=30`,
      },
      { totp: `otpauth://hotp/bob?secret=${SEED}&algorithm=SHA1&digits=6&counter=7` },
    ],
  },
];
