import type { SignedIn } from '@/lib/protocol/api/auth';
import type { InputOf, ResponseOf } from '@/lib/protocol/api/endpoint';
import type { mailApi } from '@/lib/protocol/api/mail';
import { StrongroomError } from '@/lib/protocol/errors';
import { createAccount } from '../account/create-account';
import { retire } from '../account/retired';
import { ownerOf, shareSettings, type Owner } from '../account/shared-settings';
import { db, type Transaction } from '../db/client';
import { noteActivity } from '../devices/activity';
import { requireSecondFactor } from '../factors/verify';
import { afterwards } from '../http/afterwards';
import type { Exchange } from '../http/route';
import { openJsonAtRest, sealJsonAtRest } from '../keys/server-secrets';
import { limitSignIn } from '../limits/attempts';
import { resetDoneMail } from '../mail/messages';
import { queueMail } from '../mail/queue';
import { deadLink } from '../tokens/dead-link';
import { admit, kdfOf } from './admit';
import { accountNamed, resets } from './forgotten';
import { refuseCrossSite } from './refresh-cookie';
import { holdUnchanged, replaceSlot, slotOf } from './slots';

const changedMeanwhile = (): StrongroomError =>
  new StrongroomError('version_conflict', 'The account was changed just now. Try again.');

/** A link is good only while its address still leads to its account. */
async function holderOf(token: string): Promise<Owner> {
  const held = await resets.read(token);
  const account = held && (await accountNamed(held.data));
  if (!account || account.id !== held.accountId || account.deletedAt) throw deadLink();
  return account;
}

export async function startReset(token: string): Promise<ResponseOf<typeof mailApi.startReset>> {
  const { email, signIn } = await holderOf(token);
  return { email, kdf: kdfOf(signIn) };
}

const hasFactors = async (tx: Transaction, accountId: string): Promise<boolean> =>
  (await tx.factor.count({ where: { accountId, kind: { not: 'backup_code' } } })) > 0;

/** A decoy that is reset still sends its SOS. */
async function passOnDecoyKit(tx: Transaction, from: string, to: string): Promise<void> {
  const kit = await tx.decoyKit.findUnique({ where: { accountId: from }, select: { sos: true } });
  const sos = kit?.sos && (await sealJsonAtRest('server-sos', to, await openJsonAtRest('server-sos', from, kit.sos)));
  await tx.decoyKit.updateMany({ where: { accountId: from }, data: { accountId: to, sos } });
}

/** The new account takes the old one's slot, role, names and second factors, and nothing else. */
export async function finishReset(
  request: InputOf<typeof mailApi.finishReset>['body'],
  exchange: Exchange,
): Promise<SignedIn> {
  const { token, device, kdf, account_id: accountId } = request;
  if (device.cookie) refuseCrossSite(exchange);
  const holder = await holderOf(token);
  const { id, signInId, signIn, email } = holder;
  if (kdf.memory_kib !== signIn.kdfMemoryKib || kdf.passes !== signIn.kdfPasses) throw changedMeanwhile();
  // With no factor there is nothing to guess, and whoever forgot their password may well be locked out by now.
  const isChecked = await hasFactors(db(), id);
  if (isChecked)
    await limitSignIn(exchange, { signInId, name: email }, () =>
      requireSecondFactor(holder, request.second_factor, { accountId: id, deviceName: device.name, exchange }),
    );
  const slot = await slotOf(signIn, accountId, request);
  const answer = await admit(slot, device, exchange, 'account_created', async (tx) => {
    const isUnchanged = await holdUnchanged(tx, signIn, id);
    if (!(await resets.spend(tx, token)) || (await accountNamed(email, tx))?.id !== id) throw deadLink();
    if (!isUnchanged || (!isChecked && (await hasFactors(tx, id)))) throw changedMeanwhile();
    const old = await ownerOf(id, tx);
    await createAccount(tx, request, { signInId, role: old.role, email, emailVerified: true, username: old.username });
    await retire(tx, old, accountId);
    await replaceSlot(tx, old, slot);
    await tx.factor.updateMany({ where: { accountId: id }, data: { accountId, wrappedKey: null } });
    await passOnDecoyKit(tx, id, accountId);
    await shareSettings(tx, accountId);
    await noteActivity(tx, { accountId, deviceName: device.name, exchange }, 'account_reset');
  });
  afterwards('Mail about a reset', () => queueMail(resetDoneMail(email)));
  return answer;
}
