import { avatarUrl, noteAvatar, setAvatar } from '@/lib/client/account/avatar';
import { deleteAccount } from '@/lib/client/account/delete-account';
import { changeEmail, confirmEmail, fetchProfile, resendVerification } from '@/lib/client/account/email';
import { invite, readInvitation, requestSignUpLink, signUpRules } from '@/lib/client/account/invitations';
import { mailHint, readReset, requestReset, resetAccount, resetTimeOf } from '@/lib/client/account/reset';
import { bringItemsBack, listRetired } from '@/lib/client/account/retired';
import type { AppSession } from './app-session';
import type { ProfileApi } from './profile-api';

export function profileCalls(app: AppSession): ProfileApi {
  /** For calls that may change the address that the page shows. */
  const published = <T>(work: Promise<T>): Promise<T> => work.finally(() => app.publish());
  return {
    signUpRules: () => signUpRules(app.device),
    requestSignUpLink: (email) => requestSignUpLink(app.device, email),
    readInvitation: (token) => readInvitation(app.device, token),
    mailHint: (login) => mailHint(app.device, login),
    requestReset: (login) => requestReset(app.device, login),
    readReset: (token) => readReset(app.device, token),
    async resetAccount(token, password) {
      await (app.session && app.vault.calls.flushDrafts());
      const { session, recoveryKey } = await resetAccount(app.device, token, password);
      await session.sync.run();
      app.enter(session);
      return { recoveryKey };
    },
    async confirmEmail(token) {
      const email = await confirmEmail(app.device, token);
      // The link is used by now, whether or not this device is still signed in.
      if (app.session) await published(fetchProfile(app.session)).catch(() => undefined);
      else await app.showClosed();
      return email;
    },

    async refreshProfile() {
      const { session, catalog } = app.vault;
      const { avatarId } = catalog.account.preferences;
      const profile = await published(fetchProfile(session));
      // Coming back from the file picker asks for the profile too, and that answer may predate the new picture.
      const isCurrent = catalog.account.preferences.avatarId === avatarId;
      if (isCurrent && session.documents.accountVault()) await noteAvatar(catalog, profile.avatar_id);
      return profile;
    },
    resendVerification: () => resendVerification(app.vault.session),
    changeEmail: (email, password) => published(changeEmail(app.vault.session, email, password)),
    invite: (email) => invite(app.vault.session, email),
    avatarUrl: (id) => avatarUrl(app.vault.session, id),
    setAvatar: (image) => setAvatar(app.vault.session, app.vault.catalog, image),
    resetTime: () => resetTimeOf(app.vault.session),
    listRetired: () => listRetired(app.vault.session),
    bringItemsBack: (retired, given) => bringItemsBack(app.vault.session, app.vault.catalog, retired, given),
    async deleteAccount(password) {
      await app.vault.calls.flushDrafts();
      const until = new Date(await deleteAccount(app.vault.session, password, () => app.signOut(true)));
      const day = until.toLocaleDateString(undefined, { dateStyle: 'long' });
      await app.showClosed(`Your account is deleted. To undo that, sign in before ${day}.`);
    },
  };
}
