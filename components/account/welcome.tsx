import { useState, type ReactNode } from 'react';
import { AskForMail } from './ask-for-mail';
import { Recover } from './recover';
import { SignIn } from './sign-in';
import { SignUp, type SignUpForm } from './sign-up';

export function Welcome({ onSignUp }: { onSignUp: (form: SignUpForm) => Promise<void> }): ReactNode {
  const [page, setPage] = useState<'sign-in' | 'sign-up' | 'recover' | 'hint'>('sign-in');
  const back = (): void => setPage('sign-in');
  if (page === 'sign-up') return <SignUp onSignUp={onSignUp} onBack={back} />;
  if (page === 'recover') return <Recover onBack={back} />;
  if (page === 'hint') return <AskForMail kind="hint" onBack={back} />;
  return <SignIn onGo={setPage} />;
}
