import type { Importer } from '../../importer';
import { bitwardenCsv } from './bitwarden-csv';
import { buttercupCsv } from './buttercup-csv';
import { chromeCsv } from './chrome-csv';
import { dashlaneCsv } from './dashlane-csv';
import { dashlaneLegacyCsv } from './dashlane-legacy-csv';
import { dotenvFile } from './dotenv-file';
import { enpassCsv, enpassHeadlessCsv } from './enpass-csv';
import { firefoxCsv } from './firefox-csv';
import { keePassCsv } from './keepass-csv';
import { keePassXcCsv } from './keepassxc-csv';
import { keeperCsv } from './keeper-csv';
import { lastPassCsv } from './lastpass-csv';
import { nordPassCsv } from './nordpass-csv';
import { onePasswordCsv } from './onepassword-csv';
import { otpauthLinks } from './otpauth-links';
import { padlocCsv } from './padloc-csv';
import { plainTable } from './plain-table';
import { protonPassCsv } from './protonpass-csv';
import { roboFormCsv } from './roboform-csv';
import { safariCsv } from './safari-csv';
import { safeInCloudCsv } from './safeincloud-csv';
import { strongroomCsv } from './strongroom-csv';
import { synologyCsv } from './synology-csv';
import { zohoCsv } from './zoho-csv';

/** Headers that only one product writes go first, then common ones, then tables with none, and last any table. */
export const TEXT_IMPORTERS: Importer[] = [
  dotenvFile,
  strongroomCsv,
  bitwardenCsv,
  lastPassCsv,
  nordPassCsv,
  protonPassCsv,
  firefoxCsv,
  buttercupCsv,
  keePassCsv,
  keePassXcCsv,
  roboFormCsv,
  zohoCsv,
  synologyCsv,
  enpassCsv,
  dashlaneCsv,
  safariCsv,
  onePasswordCsv,
  safeInCloudCsv,
  chromeCsv,
  padlocCsv,
  otpauthLinks,
  enpassHeadlessCsv,
  keeperCsv,
  dashlaneLegacyCsv,
  plainTable,
];
