import { signIn } from '@/lib/client/account/sign-in';
import { signUp } from '@/lib/client/account/sign-up';
import { hasCode } from '@/lib/protocol/errors';
import { commandDevice } from '../device';
import { masterPassword } from '../prompts';
import { signedOut, syncOrFail, unlockDevice } from '../session';
import { print, say } from '../terminal';

export async function register(email: string, options: { username?: string; hint?: string }): Promise<void> {
  const device = await commandDevice();
  const { session, recoveryKey } = await signUp(device, {
    email,
    ...options,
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

export async function login(email: string): Promise<void> {
  const session = await signIn(await commandDevice(), email, await masterPassword());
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
