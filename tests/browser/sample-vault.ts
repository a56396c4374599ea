import type { Page } from '@playwright/test';
import { importFile, signUp, type Account } from './steps';

export const SECRETS = {
  bank: 'vT7#qLm2-Xr9!pWd',
  mail: 'quiet-heron-42-maple',
  totp: 'JBSWY3DPEHPK3PXP',
  pin: 'pin-004219',
  card: '4111111111111111',
};

export const NOTE_WITH_CRLF = 'First line\r\nSecond line\r\n';

export function upload(name: string, text: string): { name: string; mimeType: string; buffer: Buffer } {
  return { name, mimeType: 'text/plain', buffer: Buffer.from(text) };
}

function login(name: string, username: string, password: string, uri: string, totp?: string): object {
  return { type: 1, name, login: { username, password, totp, uris: [{ uri }] } };
}

/** Seven invented items, as Bitwarden exports them. */
export const SAMPLE_EXPORT = upload(
  'export.json',
  JSON.stringify({
    encrypted: false,
    folders: [{ id: 'money', name: 'Money' }],
    items: [
      {
        ...login('Bank', 'ada.byron', SECRETS.bank, 'https://bank.example/login', SECRETS.totp),
        folderId: 'money',
        notes: NOTE_WITH_CRLF,
        fields: [{ name: 'Phone PIN', value: SECRETS.pin, type: 1 }],
      },
      login('Café Crème', 'regular', 'espresso-doppio-9', 'javascript:alert(1)'),
      { type: 2, name: 'Door codes', notes: 'Ask the porter', secureNote: { type: 0 } },
      login('Mail at home', 'ada@mail.example', SECRETS.mail, 'https://mail.example'),
      login('Mail at work', 'byron@mail.example', 'loud-otter-17-birch', 'https://work.mail.example'),
      { type: 3, name: 'Visa', folderId: 'money', card: { cardholderName: 'Ada Byron', number: SECRETS.card } },
      login('Zoo', 'keeper', 'giraffe-okapi-3', 'https://zoo.example'),
    ],
  }),
);

export async function signUpWithSample(page: Page, url = '/'): Promise<Account> {
  const account = await signUp(page, { url });
  await importFile(page, SAMPLE_EXPORT);
  return account;
}
