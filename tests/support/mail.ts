import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { simpleParser } from 'mailparser';
import { sql } from './database';

/** What the shared server, or one with a sink of its own, has sent to `address` so far. Oldest first. */
export async function mailsTo(address, subject = /./, folder = process.env.TEST_MAIL_DIR!) {
  const box = join(folder, encodeURIComponent(address));
  const names = existsSync(box) ? readdirSync(box).filter((name) => name.endsWith('.eml')) : [];
  const mails = await Promise.all(names.sort().map((name) => simpleParser(readFileSync(join(box, name)))));
  return mails.filter((mail) => subject.test(mail.subject));
}

/** Waits for the `count`th such mail. */
export async function mailTo(address, subject = /./, { count = 1, folder = process.env.TEST_MAIL_DIR! } = {}) {
  for (let turn = 0; turn < 600; turn++) {
    const mail = (await mailsTo(address, subject, folder))[count - 1];
    if (mail) return mail;
    await sleep(50);
  }
  throw new Error(`No mail ${subject} came for ${address}.`);
}

export const linkIn = ({ text }) => /^http\S+$/m.exec(text)![0];

/** For tests about something else than verifying. */
export const markVerified = (email) => sql('UPDATE accounts SET email_verified = true WHERE email = $1', [email]);
