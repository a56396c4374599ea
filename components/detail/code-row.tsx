import clsx from 'clsx';
import { useCallback, useEffect, useState, type ReactNode } from 'react';
import { codeClip } from '@/components/commands/quick-copy';
import { useAnswer } from '@/components/ui/use-answer';
import { backend } from '@/components/worker/backend';
import type { ItemRef } from '@/lib/client/view/types';
import { CopyRow } from './value-row';

const HURRY_SECONDS = 5;

/** The time in whole seconds, read just after each begins. */
function useSecond(): number {
  const [second, setSecond] = useState(() => Math.floor(Date.now() / 1000));
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout>;
    const tick = (): void => {
      setSecond(Math.floor(Date.now() / 1000));
      timer = setTimeout(tick, 1005 - (Date.now() % 1000));
    };
    timer = setTimeout(tick);
    return () => clearTimeout(timer);
  }, []);
  return second;
}

function Countdown({ left, period }: { left: number; period: number }): ReactNode {
  return (
    <span
      role="timer"
      aria-label={`${left} seconds left`}
      className={clsx(
        'relative grid size-8 place-items-center pointer-coarse:m-1',
        left <= HURRY_SECONDS ? 'text-danger' : 'text-accent',
      )}
    >
      <svg viewBox="0 0 32 32" aria-hidden fill="none" strokeWidth={2.5} className="absolute -rotate-90">
        <circle cx={16} cy={16} r={13} className="stroke-line" />
        <circle
          cx={16}
          cy={16}
          r={13}
          pathLength={period}
          strokeDasharray={`${left} ${period}`}
          stroke="currentColor"
        />
      </svg>
      <span className="text-[11px] font-medium tabular-nums">{left}</span>
    </span>
  );
}

export function CodeRow({ of: { vaultId, id } }: { of: ItemRef }): ReactNode {
  const second = useSecond();
  const ask = useCallback(() => backend.oneTimeCode({ vaultId, id }), [vaultId, id]);
  const { value, error } = useAnswer(ask, second);
  const answer = error ? { error } : value;
  const code = answer && 'code' in answer ? answer : null;
  const half = Math.floor((code?.code.length ?? 0) / 2);

  return (
    <CopyRow
      label="One-time code"
      clip={() => codeClip({ vaultId, id })}
      actions={code && <Countdown left={Math.max(0, Math.ceil(code.expiresAt / 1000 - second))} period={code.period} />}
    >
      {code && (
        <span translate="no" className="font-mono text-base leading-5 font-medium">
          <span className={half > 2 ? 'mr-1.5' : undefined}>{code.code.slice(0, half)}</span>
          {code.code.slice(half)}
        </span>
      )}
      {answer && 'error' in answer && <span className="text-danger">{answer.error}</span>}
    </CopyRow>
  );
}
