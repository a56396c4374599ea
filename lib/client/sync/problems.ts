import type { StrongroomError } from '@/lib/protocol/errors';
import type { Replica } from './replica';
import type { VaultProblem } from './status';

function titleOf(replica: Replica | undefined): string {
  if (!replica) return 'a vault that the server offers';
  return replica.kind === 'account' ? 'your pins and preferences' : `“${replica.name}”`;
}

export function problemOf(vaultId: string, replica: Replica | undefined, error: StrongroomError): VaultProblem {
  const title = titleOf(replica);
  const kept = replica ? ' The copy on this device is safe to use.' : ' It is not shown.';
  if (error.code === 'diverged')
    return {
      vaultId,
      kind: 'diverged',
      message: `Sync has stopped for ${title}. ${error.message} A restored backup looks like this.${kept}`,
    };
  if (error.code === 'tampered')
    return {
      vaultId,
      kind: 'tampered',
      message: `Sync has stopped for ${title}, because the server's data fails verification. ${error.message}${kept}`,
    };
  return {
    vaultId,
    kind: 'refused',
    message: `The server refuses your changes to ${title}. ${error.message} They are kept on this device.`,
  };
}

export function unreadableIn(replica: Replica): VaultProblem[] {
  const count = replica.documents.unreadableCount;
  if (count === 0) return [];
  const message =
    `The newest version of ${count === 1 ? 'one item' : `${count} items`} in ${titleOf(replica)} can't be opened. ` +
    'Another program may have written it. Everything else syncs as usual.';
  return [{ vaultId: replica.id, kind: 'unreadable', message }];
}
