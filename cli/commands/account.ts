import type { Device } from '@/lib/client/account/device';
import { requestSignUpLink, signUpRules } from '@/lib/client/account/invitations';
import { signIn } from '@/lib/client/account/sign-in';
import { signUp } from '@/lib/client/account/sign-up';
import { hasCode, StrongroomError } from '@/lib/protocol/errors';
import { parseMailedLink } from '@/lib/protocol/mailed-links';
import { commandDevice } from '../device';
import { masterPassword } from '../prompts';
import { signedOut, syncOrFail, unlockDevice } from '../session';
import { print, say } from '../terminal';

/** The token that signing up takes, if any. Where the server mails it, this asks for that mail. */
async function invitationFor(device: Device, email: string, given: string | undefined): Promise<string | undefined> {
  if (given !== undefined) {
    const link = parseMailedLink(given.trim());
    if (link?.kind === 'invite') return link.token;
    throw new StrongroomError('invalid_input', '--invitation takes the whole link, in quotes.');
  }
  const { needs_link, policy } = await signUpRules(device);
  if (!needs_link) return undefined;
  if (policy === 'domains') await requestSignUpLink(device, email);
  const cause =
    policy === 'domains'
      ? `A sign-up link is on its way to ${email}.`
      : 'This server takes new accounts by invitation.';
  throw new StrongroomError('forbidden', `${cause} Run this again with: --invitation 'LINK'`);
}

export async function register(
  email: string,
  options: { username?: string; hint?: string; invitation?: string },
): Promise<void> {
  const device = await commandDevice();
  const { session, recoveryKey } = await signUp(device, {
    email,
    ...options,
    invitation: await invitationFor(device, email, options.invitation),
    password: await masterPassword({ confirm: true }),
  });
  say(
    'The account is ready. Print this kit or write it down: without it, a forgotten master password loses everything.\n',
  );
  print(
    `Strongroom recovery kit\nServer:       ${device.server}\nAccount:      ${session.email}\nRecovery key: ${recoveryKey}`,
  );
  await syncOrFail(session);
}

export async function login(email: string, options: { undelete?: boolean }): Promise<void> {
  const session = await signIn(await commandDevice(), email, await masterPassword(), options).catch(
    (error: unknown) => {
      throw hasCode(error, 'account_deleted')
        ? new StrongroomError(error.code, `${error.message} To restore it, run this again with: --undelete`)
        : error;
    },
  );
  say(`Signed in as ${session.email}.`);
  await syncOrFail(session);
}

export async function token(): Promise<void> {
  const { connection, email } = await unlockDevice();
  const fresh = await connection.renew().catch((error: unknown) => {
    throw hasCode(error, 'unauthorized') ? signedOut(email) : error;
  });
  print(fresh);
}
