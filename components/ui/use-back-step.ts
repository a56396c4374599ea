import { useEffect, useEffectEvent } from 'react';
import { flushSync } from 'react-dom';

/** What Back closes, innermost last. The history holds one entry for each, and nothing but its depth. */
const steps: (() => void)[] = [];
let rewinding = false;

/** Below Tailwind's `md`, where one pane shows at a time. */
export function isPhone(): boolean {
  return !matchMedia('(min-width: 48rem)').matches;
}

function historyDepth(): number {
  return (history.state as { depth?: number } | null)?.depth ?? 0;
}

function alignHistory(): void {
  if (rewinding) return;
  for (let depth = historyDepth() + 1; depth <= steps.length; depth++) history.pushState({ depth }, '');
  if (historyDepth() > steps.length) {
    rewinding = true;
    history.go(steps.length - historyDepth());
  }
}

function onPopState(): void {
  if (rewinding) rewinding = false;
  else if (historyDepth() < steps.length) flushSync(() => steps.at(-1)?.());
  alignHistory();
}

/** On a phone, while `active`, the browser's Back calls `onBack` rather than leaving. `onBack` may decline. */
export function useBackStep(active: boolean, onBack: () => void): void {
  const back = useEffectEvent(onBack);
  useEffect(() => {
    if (!active || !isPhone()) return;
    const step = (): void => back();
    addEventListener('popstate', onPopState);
    steps.push(step);
    queueMicrotask(alignHistory);
    return () => {
      steps.splice(steps.indexOf(step), 1);
      queueMicrotask(alignHistory);
    };
  }, [active]);
}
