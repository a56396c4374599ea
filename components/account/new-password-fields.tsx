import clsx from 'clsx';
import { useCallback, useRef, useState, type ReactNode } from 'react';
import type { ReadField } from '@/components/ui/form';
import { PasswordField } from '@/components/ui/inputs';
import { useAnswer } from '@/components/ui/use-answer';
import { backend } from '@/components/worker/backend';
import type { PasswordStrength } from '@/lib/items/strength';

const BARS = [1, 2, 3, 4];
const VERDICTS = ['Too weak', 'Too weak', 'Too weak', 'Good', 'Strong'];

/** Typing pauses this long before a rating, which can keep the worker busy for a moment. */
const PAUSE_MS = 150;

/** The worker refuses a weak password; this checks only that it was typed the same twice. */
export function readNewPassword(read: ReadField): string {
  if (read('new-password') !== read('confirmation')) throw new Error('The two passwords don’t match. Type them again.');
  return read('new-password');
}

function StrengthMeter({ strength }: { strength: PasswordStrength | null | undefined }): ReactNode {
  const level = strength ? Math.max(1, strength.acceptable ? strength.score : Math.min(strength.score, 2)) : 0;
  const good = strength?.acceptable;
  return (
    <>
      <div aria-hidden className="mt-2 mb-1.5 flex gap-1">
        {BARS.map((bar) => (
          <span
            key={bar}
            className={clsx('h-1 flex-1 rounded-full', bar > level ? 'bg-line' : good ? 'bg-accent' : 'bg-danger')}
          />
        ))}
      </div>
      <p aria-live="polite">
        {strength && (
          <strong className={clsx('font-semibold', good ? 'text-accent' : 'text-danger')}>{VERDICTS[level]}. </strong>
        )}
        {strength?.advice ?? 'Several unrelated words make a strong one.'}
      </p>
    </>
  );
}

export function NewPasswordFields({
  label,
  login,
  autoFocus,
}: {
  label: string;
  login: string;
  autoFocus?: boolean;
}): ReactNode {
  const [password, setPassword] = useState('');
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  const rate = useCallback(async () => (password ? backend.rateStrength(password, [login]) : null), [password, login]);
  const strength = useAnswer(rate).value;

  function onType(typed: string): void {
    clearTimeout(timer.current);
    timer.current = setTimeout(() => setPassword(typed), PAUSE_MS);
  }

  return (
    <>
      <PasswordField
        label={label}
        autoFocus={autoFocus}
        name="new-password"
        autoComplete="new-password"
        onChange={(event) => onType(event.target.value)}
        help={<StrengthMeter strength={strength} />}
      />
      <PasswordField label="Confirm password" name="confirmation" autoComplete="new-password" />
    </>
  );
}
