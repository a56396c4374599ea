/** The parts of the vault screen that the focus is sent to, marked by `data-region`. */
export type Region = 'navigation' | 'search' | 'list' | 'detail';

/** Focuses the first of the regions that is on screen. */
export function focusRegion(...regions: Region[]): void {
  for (const region of regions) {
    const element = document.querySelector<HTMLElement>(`[data-region="${region}"]`);
    element?.focus({ preventScroll: true });
    if (element && element === document.activeElement) return;
  }
}

/** Gives the focus a home when the element that had it is gone or hidden. */
export function rescueFocus(): void {
  const focused = document.activeElement;
  if (!focused || focused === document.body || focused.getClientRects().length === 0) {
    focusRegion('list', 'navigation', 'detail');
  }
}

/** For a layer that opens: focuses its control marked `data-autofocus`, or else its first input. */
export function focusFirstControl(event: Event): void {
  const layer = event.target as HTMLElement;
  const first = layer.querySelector('[data-autofocus]') ?? layer.querySelector('input, select, textarea');
  if (!(first instanceof HTMLElement)) return;
  event.preventDefault();
  first.focus();
}

export function isTyping(target: EventTarget | null): boolean {
  return target instanceof Element && target.matches('input:not([type=checkbox]), textarea, select');
}
