import { settleNames } from '../account/names';
import { removeAccounts } from '../account/remove-accounts';
import { editSlots, generateFillerSlot } from '../auth/slots';
import type { Transaction } from '../db/client';
import type { Account } from '../db/generated/client';

/**
 * The caller has locked the sign-in. To its devices the outcome is the same for a main account with a decoy, for one
 * without, and for a decoy, whose other slot is the main account and must stay: they all get new filler.
 */
export async function removeDecoy(tx: Transaction, { id, signInId, role }: Account): Promise<void> {
  await tx.account.update({ where: { id }, data: { fillerNonce: crypto.randomUUID() } });
  const isMain = role === 'main';
  await editSlots(tx, signInId, (slot) => (isMain && slot.accountId !== id ? generateFillerSlot() : slot));
  await removeAccounts(tx, { signInId: isMain ? signInId : id, role: 'decoy' });
  await settleNames(tx, signInId);
}
