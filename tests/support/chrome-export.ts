import Papa from 'papaparse';

/** Invented, with what makes real exports awkward: twins, blanks, quotes, commas, accents and line breaks. */
export const CHROME_LOGINS = [
  ['Harbour Bank', 'https://online.harbourbank.example/login', 'customer-774102', 'k7#Vq-plume,"quoted"\\slash', ''],
  ['hosting.example', 'https://panel.hosting.example/', 'billing-desk', "single'quote`tick$HOME", ''],
  ['hosting.example', 'https://panel.hosting.example/', 'operations-desk', '<b>markup</b>&amp;more', ''],
  ['Tram pass', 'https://tickets.tramway.example/', 'commuter@mail.example', ' spaces at both ends ', ''],
  ['Library card', 'https://catalogue.library.example/', 'reader-00420017', '000000420017', 'Renew in the spring'],
  ['Parcel locker', 'https://lockers.parcel.example/', 'flat-twelve-b', '=SUM(A1:A9)+formula', ''],
  ['Café Überall', 'https://cafe-ueberall.example/', 'stammgast-ø', 'päßwörd-密码-🔑', ''],
  ['Attic router', 'http://192.0.2.7:8100/', 'attic-administrator', 'semi;colon\ttab|pipe', ''],
  ['Allotment forum', 'https://forum.allotment.example/a?b=c,d', 'marrow-grower', 'Zx9!'.repeat(40), ''],
  ['Bicycle lock', '', '', 'wheel-3141-5926', ''],
  ['Choir newsletter', 'https://news.choir.example/', 'second-alto', '', ''],
  ['Nothing but a name', '', '', '', ''],
  ['Boiler instructions', '', '', '', 'Turn the left valve twice,\nthen wait for the "click".'],
  ['https://ferry.example', 'https://ferry.example', 'deck-passenger', '{brace}[bracket](paren)', ''],
].map(([title, url, username, password, notes]) => ({ title, url, username, password, notes }));

export const CHROME_CSV = Papa.unparse(
  { fields: ['name', 'url', 'username', 'password', 'note'], data: CHROME_LOGINS.map(Object.values) },
  { newline: '\n' },
);
