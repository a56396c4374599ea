import type { KeyboardEvent } from 'react';
import { flushSync } from 'react-dom';
import { focusRegion } from '@/components/ui/focus';
import { attempt } from '@/components/ui/toasts';
import type { View } from '@/components/vault/view';
import { ROW_HEIGHT } from './use-rows';

function openCurrent(view: View): void {
  view.enter();
  attempt(
    view.inTurn(() => {
      if (!view.state.current) return;
      flushSync(() => view.set({ pane: 'detail', ticked: null }));
      focusRegion('detail');
    }),
  );
}

export function handleListKey(view: View, event: KeyboardEvent<HTMLElement>): void {
  if (event.target !== event.currentTarget || event.altKey) return;
  const page = Math.max(1, Math.floor(event.currentTarget.clientHeight / ROW_HEIGHT) - 1);
  const steps: Record<string, number> = {
    ArrowDown: 1,
    ArrowUp: -1,
    PageDown: page,
    PageUp: -page,
    End: Infinity,
    Home: -Infinity,
  };
  const step = steps[event.key];

  if (event.ctrlKey || event.metaKey) {
    if (event.key !== 'a') return;
    view.tickAll();
  } else if (step) view.step(step, event.shiftKey);
  else if (event.key === ' ') view.toggleCurrent();
  else if (event.key === 'Enter' || event.key === 'ArrowRight') openCurrent(view);
  else if (event.key === 'ArrowLeft') {
    flushSync(() => view.set({ pane: 'navigation' }));
    document.querySelector<HTMLElement>('[data-place][aria-current]')?.focus();
  } else return;
  event.preventDefault();
}
