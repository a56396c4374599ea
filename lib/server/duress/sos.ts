import { db } from '../db/client';
import type { Account } from '../db/generated/client';
import { openJsonAtRest } from '../keys/server-secrets';
import { queueMailWithin } from '../mail/queue';

/** Does nothing unless the account is a decoy with someone to tell. Call it only after the answer has gone. */
export async function sendSos({ id, signInId }: Account): Promise<void> {
  const kit = await db().decoyKit.findUnique({ where: { accountId: id }, select: { sos: true } });
  if (!kit?.sos) return;
  const { email, message } = await openJsonAtRest<{ email: string; message?: string }>('server-sos', id, kit.sos);
  // The decoy's own address may have been changed by whoever has it open.
  const main = await db().account.findFirst({ where: { signInId, role: 'main' }, select: { email: true } });
  const paragraphs = [
    `${main?.email ?? 'Someone'} asked Strongroom to tell you if their duress password was ever used. It was, on ${new Date().toUTCString()}.`,
    ...(message ? [`Their message: ${message}`] : []),
    'They may be under pressure, and someone may be reading their mail and messages.',
  ];
  await queueMailWithin(
    { to: email, chosen: true, subject: 'SOS from Strongroom', paragraphs },
    { kind: 'sos', whose: signInId, most: 3, seconds: 3600 },
  );
}
