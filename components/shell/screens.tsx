import { useEffect, useState, type ReactNode } from 'react';
import { LockScreen } from '@/components/account/lock-screen';
import { MailedLinkPage, useMailedLink } from '@/components/account/mailed-link';
import { RecoveryKitPage, setKit, unsavedKit } from '@/components/account/recovery-kit';
import { Welcome } from '@/components/account/welcome';
import type { SignUpForm } from '@/components/account/sign-up';
import { watchReleases } from '@/components/offline/offline-app';
import { PromptHost } from '@/components/prompts/prompt-host';
import { useStore } from '@/components/ui/store';
import { useUnloadWarning } from '@/components/ui/use-unload-warning';
import { preloadDialogs } from '@/components/vault/dialog-host';
import { VaultScreen } from '@/components/vault/vault-screen';
import { backend } from '@/components/worker/backend';
import type { AppState } from '@/components/worker/backend-api';
import { useAppState } from '@/components/worker/use-app-state';
import { FailurePage } from './failure-page';
import { Splash } from './splash';
import { useOpenVault } from './use-open-vault';

/** On a shared computer, what the server doesn't have ends with the tab. */
function losesWorkOnClosing(state: AppState): boolean {
  if (state.screen === 'locked') return state.shared && (state.unsent || state.draftKept);
  return state.screen === 'unlocked' && Boolean(state.shared) && state.sync.waiting > 0;
}

const openingOf = (state: AppState): string | null => (state.screen === 'unlocked' ? state.opening : null);

export function Screens(): ReactNode {
  const state = useAppState();
  return (
    <>
      <Screen state={state} />
      <PromptHost screen={openingOf(state) ?? state.screen} />
    </>
  );
}

function Screen({ state }: { state: AppState }): ReactNode {
  const [signingUp, setSigningUp] = useState(false);
  const [link, leaveLink] = useMailedLink();
  const kit = useStore(unsavedKit, 'kit');
  useOpenVault(state.screen === 'unlocked' ? state.overview.preferences : null, openingOf(state));
  useUnloadWarning(losesWorkOnClosing(state));
  useEffect(watchReleases, []);
  const waiting = state.screen === 'locked' || state.screen === 'signed-out';
  useEffect(() => (waiting ? preloadDialogs() : undefined), [waiting]);

  // The vault opens before `signUp` answers, so the form is held in front until the kit can take its place.
  async function signUp(form: SignUpForm): Promise<void> {
    setSigningUp(true);
    try {
      setKit({ email: form.email, ...(await backend.signUp(form)) });
    } finally {
      setSigningUp(false);
    }
  }

  // A kit that is still waiting belongs to the account that was signed in, and to no later one.
  const signedOut = state.screen === 'signed-out';
  useEffect(() => (signedOut ? undefined : () => setKit(null)), [signedOut]);

  if (link && state.screen !== 'starting' && state.screen !== 'broken')
    return <MailedLinkPage link={link} onSignUp={signUp} onDone={leaveLink} />;
  if (signedOut || signingUp) return <Welcome onSignUp={signUp} />;
  switch (state.screen) {
    case 'starting':
      return <Splash />;
    case 'broken':
      return <FailurePage title="Strongroom can’t start" message={state.message} />;
    case 'locked':
      return <LockScreen {...state} />;
    case 'unlocked':
      return kit ? (
        <RecoveryKitPage kit={kit} onDone={() => setKit(null)} />
      ) : (
        <VaultScreen key={state.opening} vault={state} />
      );
  }
}
