import { useState, type ReactNode } from 'react';
import { Recover } from './recover';
import { SignIn } from './sign-in';
import { SignUp, type SignUpForm } from './sign-up';

export function Welcome({ onSignUp }: { onSignUp: (form: SignUpForm) => Promise<void> }): ReactNode {
  const [page, setPage] = useState<'sign-in' | 'sign-up' | 'recover'>('sign-in');
  const back = (): void => setPage('sign-in');
  if (page === 'sign-up') return <SignUp onSignUp={onSignUp} onBack={back} />;
  if (page === 'recover') return <Recover onBack={back} />;
  return <SignIn onSignUp={() => setPage('sign-up')} onRecover={() => setPage('recover')} />;
}
