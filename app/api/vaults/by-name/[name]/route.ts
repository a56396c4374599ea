import { vaultApi } from '@/lib/protocol/api/vaults';
import { route } from '@/lib/server/http/route';
import { getVaultByName } from '@/lib/server/vaults/vaults';

export const GET = route(vaultApi.getVaultByName, ({ caller, params }) => getVaultByName(caller, params.name));
