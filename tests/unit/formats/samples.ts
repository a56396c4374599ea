import { readImport } from '@/lib/formats/read-import';
import { reportOf, type ImportReport } from '@/lib/formats/report';

export const CHROME_HEADER = 'name,url,username,password,note';

export const CHROME_CSV = `${CHROME_HEADER}
Café,https://cafe.example/,zoë," p,""q""\\€ ","one\r\ntwo"
Pear,https://pear.example/,ada,0042,
`;

export const BITWARDEN_LOGIN = {
  id: 'i1',
  type: 1,
  name: 'Orchard',
  notes: ' one\r\ntwo ',
  favorite: true,
  folderId: 'f1',
  reprompt: 1,
  creationDate: '2020-01-02T03:04:05.000Z',
  revisionDate: '2021-01-02T03:04:05.000Z',
  fields: [
    { name: 'Colour', value: 'green', type: 0 },
    { name: 'Door', value: '0042', type: 1 },
    { name: 'Member', value: 'true', type: 2 },
    { name: 'pw', value: null, type: 3, linkedId: 101 },
  ],
  login: {
    username: 'ada',
    password: ' pass ',
    totp: 'ORUW46JB',
    uris: [
      { uri: 'https://orchard.example/', match: null },
      { uri: 'https://id.orchard.example/', match: 0 },
    ],
    fido2Credentials: [{ rpId: 'orchard.example', keyValue: 'a2V5' }],
  },
  passwordHistory: [{ password: 'older', lastUsedDate: '2020-06-01T00:00:00.000Z' }],
};

export function bitwardenExport(items: unknown[], rest: object = {}): string {
  return JSON.stringify({ encrypted: false, folders: [{ id: 'f1', name: 'Work/Cloud' }], items, ...rest });
}

export async function read(content: string | Uint8Array): Promise<ImportReport> {
  return reportOf(await readImport(typeof content === 'string' ? Buffer.from(content) : content));
}
