import { vaultApi } from '@/lib/protocol/api/vaults';
import { route } from '@/lib/server/http/route';
import { createVault } from '@/lib/server/vaults/create-vault';
import { listVaults } from '@/lib/server/vaults/vaults';

export const GET = route(vaultApi.listVaults, ({ caller, query }) => listVaults(caller, query));
export const POST = route(vaultApi.createVault, ({ caller, body }) => createVault(caller, body));
