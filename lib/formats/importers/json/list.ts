import { aegisJson } from './aegis';
import type { ImporterWithFiles } from './attached-files';
import { bitwardenEncrypted } from './bitwarden-encrypted';
import { bitwardenJson } from './bitwarden-json';
import { cxfJson } from './cxf-json';
import { dashlaneJson } from './dashlane-json';
import { enpassJson } from './enpass-json';
import { keeperJson } from './keeper-json';
import { onePasswordPif } from './onepassword-1pif';
import { onePasswordData } from './onepassword-1pux';
import { pgpMessage, protonJson } from './proton-json';
import { safariCards } from './safari-cards';

export const JSON_IMPORTERS: ImporterWithFiles[] = [
  onePasswordPif,
  onePasswordData,
  bitwardenEncrypted,
  cxfJson,
  enpassJson,
  bitwardenJson,
  protonJson,
  pgpMessage,
  keeperJson,
  dashlaneJson,
  aegisJson,
  safariCards,
];
