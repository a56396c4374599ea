import { setTimeout as sleep } from 'node:timers/promises';
import { MAX_COUNT } from '@/lib/protocol/fields';
import { IN_USE } from '../account/in-use';
import { db } from '../db/client';
import type { Trap } from '../db/generated/client';
import { sealOriginOf } from '../devices/origin';
import { afterwards } from '../http/afterwards';
import type { Exchange } from '../http/route';
import { Counter } from '../limits/counter';
import { queueMailWithin } from '../mail/queue';
import { detailsOf, hashOfToken } from './traps';

/** Long enough that a hit is usually counted by the time its answer arrives. */
const ANSWER_MS = 250;
const QUIET_SECONDS = 3600;
const MAILS_AN_HOUR = 10;

const USES = {
  link: 'Someone opened its link',
  'sign-in': 'Someone tried its password on its sign-in page',
  key: 'Someone sent its key to its API',
  report: 'Someone sent its token to the server',
};
type Use = keyof typeof USES;

/** It names no address, since mail is kept in the clear by others. */
async function alert(trap: Trap, ownerEmail: string, use: Use): Promise<void> {
  const quiet = new Counter('trap-alerts', trap.id);
  if ((await quiet.add(QUIET_SECONDS)).count > 1) return;
  const { label, alert_email } = await detailsOf(trap);
  const paragraphs = [
    `The canary trap "${label}" of ${ownerEmail} was used on ${new Date().toUTCString()}. ${USES[use]}.`,
    'Nobody has a reason to use it, so whatever it was kept with, a vault or an exported file, has probably been read. Change the passwords that were there.',
    'In Strongroom, Canary traps in Settings shows the number of hits and where the last came from. This trap sends at most one mail an hour.',
  ];
  const sent = await queueMailWithin(
    {
      to: alert_email ?? ownerEmail,
      chosen: alert_email !== null,
      subject: `Strongroom: the canary trap "${label}" was used`,
      paragraphs,
    },
    { kind: 'trap', whose: trap.accountId, most: MAILS_AN_HOUR, seconds: 3600 },
  ).catch((error: unknown) => quiet.reset().then(() => Promise.reject(error)));
  if (!sent) await quiet.reset();
}

async function countHit(token: string, use: Use, exchange: Exchange): Promise<void> {
  const trap = await db().trap.findFirst({
    where: { tokenHash: await hashOfToken(token), account: IN_USE },
    include: { account: { select: { id: true, email: true, receivingKey: true } } },
  });
  if (!trap) return;
  const counted = await db().$executeRaw`
    UPDATE traps SET hits = least(hits, ${MAX_COUNT - 1}::int) + 1, last_hit_at = now() WHERE id = ${trap.id}::uuid`;
  if (counted === 0) return;
  await alert(trap, trap.account.email, use);
  await db().trap.updateMany({ where: { id: trap.id }, data: { origin: await sealOriginOf(trap.account, exchange) } });
}

/** Takes the same time, and never fails, whatever the token is: the answer doesn't wait for the work. */
export async function trip(token: string, use: Use, exchange: Exchange): Promise<void> {
  afterwards('Counting the hit of a trap', () => countHit(token.trim(), use, exchange));
  await sleep(ANSWER_MS);
}
