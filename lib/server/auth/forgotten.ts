import { foldLogin } from '@/lib/protocol/api/auth';
import { graceStart } from '../account/grace';
import { IN_A_SLOT } from '../account/names';
import { openHint } from '../account/profile';
import type { Owner } from '../account/shared-settings';
import { db, type Transaction } from '../db/client';
import { afterwards } from '../http/afterwards';
import { hintMail, resetMail } from '../mail/messages';
import { countMail, queueMail, queueMailWithin } from '../mail/queue';
import { OneTimeTokens } from '../tokens/one-time-tokens';

// Even the look-up comes after the answer, so neither its time nor its status tells whether the account exists.

/** A link lasts as long as the limit, so a stranger who uses the limit up still leaves the owner a link that works. */
const LIMIT = { most: 3, seconds: 3600 };

/** Each holds the address that it was mailed to. */
export const resets = new OneTimeTokens<string>('reset', LIMIT.seconds);

/** Where a main account and its decoy share a name, it means the main account. */
export function accountNamed(name: string, tx: Transaction = db()): Promise<Owner | null> {
  return tx.account.findFirst({
    where: { signIn: { names: { some: { name } } }, ...IN_A_SLOT, OR: [{ email: name }, { username: name }] },
    include: { signIn: true },
    orderBy: { role: 'asc' },
  });
}

export async function mailHint(login: string): Promise<void> {
  afterwards('Mailing a hint', async () => {
    const account = await accountNamed(foldLogin(login));
    // Restoring a deleted account takes its password, so it still gets its hint.
    if (!account || (account.deletedAt && account.deletedAt < graceStart())) return;
    await queueMailWithin(hintMail(account.email, await openHint(account)), { kind: 'hint', ...LIMIT });
  });
}

export async function requestReset(login: string): Promise<void> {
  afterwards('Mailing a reset link', async () => {
    const named = await accountNamed(foldLogin(login));
    const account = named && (await accountNamed(named.email));
    if (!account || account.deletedAt || !(await countMail({ kind: 'reset', whose: account.email, ...LIMIT }))) return;
    await queueMail(resetMail(account.email, await resets.issue(db(), account.id, account.email)));
  });
}
