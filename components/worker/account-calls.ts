import { changePassword, replaceRecoveryKey } from '@/lib/client/account/credentials';
import type { Device } from '@/lib/client/account/device';
import { callAs } from '@/lib/client/account/device-token';
import { signInWithPasskey, unlockWithPasskey } from '@/lib/client/account/passkey-unlock';
import { updateProfile } from '@/lib/client/account/profile';
import { cookieConnection } from '@/lib/client/account/session';
import { recover, signIn, signInAgain, unlock } from '@/lib/client/account/sign-in';
import { signUp } from '@/lib/client/account/sign-up';
import { rateStrength } from '@/lib/items/strength';
import { accountApi } from '@/lib/protocol/api/account';
import { authApi } from '@/lib/protocol/api/auth';
import type { AppSession } from './app-session';
import type { AccountApi, SignInOptions } from './backend-api';
import { transientDevice } from './browser-device';

export function accountCalls(app: AppSession): AccountApi {
  const deviceFor = (options?: SignInOptions): Device =>
    options?.shared ? { ...transientDevice(), prompt: app.device.prompt } : app.device;
  return {
    rateStrength,
    async signUp(form) {
      const { session, recoveryKey } = await signUp(app.device, form);
      // Whatever the user sees first is a vault that can be written to.
      await session.sync.run();
      app.enter(session);
      return { recoveryKey };
    },
    signIn: async (login, password, options) => app.enter(await signIn(deviceFor(options), login, password, options)),
    startPasskeySignIn: () => callAs(app.device, authApi.startPasskeySignIn, {}),
    signInWithPasskey: async (passkey, prf, options) =>
      app.enter(await signInWithPasskey(deviceFor(options), passkey, prf)),
    unlockWithPasskey: async (id, prf) => app.enter(await unlockWithPasskey(app.device, id, prf)),
    recover: async (login, key, password, options) =>
      app.enter(await recover(deviceFor(options), login, key, password)),
    unlock: async (password) => app.enter(await unlock(app.device, password)),
    lock: () => app.lock(),
    touch: async () => app.touch(),
    async signInAgain(password, login) {
      const { session, calls } = app.vault;
      await calls.flushDrafts();
      const renewed = await signInAgain(session, password, login);
      await (renewed === session ? app.afterSigningInAgain() : app.enter(renewed));
    },
    async replaceKeys(current, next) {
      const { session, calls } = app.vault;
      await calls.flushDrafts();
      const { replaceKeys } = await import('@/lib/client/security/replace-keys');
      const { session: renewed, recoveryKey } = await replaceKeys(session, current, next);
      app.enter(renewed);
      return { recoveryKey };
    },
    signOut: (options) => app.signOut(options?.discardUnsent ?? false),
    profile: () => (app.session?.connection ?? cookieConnection(app.device)).call(accountApi.getProfile, {}),
    updateProfile: (change) => updateProfile(app.vault.session.connection, change),
    changePassword: (...args) => changePassword(app.vault.session, ...args),
    replaceRecoveryKey: async (password) => ({ recoveryKey: await replaceRecoveryKey(app.vault.session, password) }),
  };
}
