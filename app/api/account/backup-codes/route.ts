import { factorApi } from '@/lib/protocol/api/factors';
import { replaceBackupCodes } from '@/lib/server/factors/factors';
import { route } from '@/lib/server/http/route';

export const PUT = route(factorApi.replaceBackupCodes, ({ caller, body }) => replaceBackupCodes(caller, body));
