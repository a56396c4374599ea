import { useEffect } from 'react';
import { cancelTransfer, transfers } from '@/components/attachments/transfers';
import { clearClipboard, setClipboardSeconds } from '@/components/clipboard/clipboard';
import { attempt, clearToasts } from '@/components/ui/toasts';
import { backend } from '@/components/worker/backend';
import type { Preferences } from '@/lib/client/view/types';

const INPUT_EVENTS = ['keydown', 'pointerdown', 'wheel', 'input'];
const TOUCH_INTERVAL_MS = 1000;

/**
 * While the vault is open, which is while it has `preferences`, tells auto-lock of the user's input. When it closes,
 * or starts afresh under another `opening`, removes what it left outside its own screen.
 */
export function useOpenVault(preferences: Preferences | null, opening: string | null): void {
  const open = preferences !== null;
  const clipboardSeconds = preferences?.clipboardSeconds ?? 0;
  useEffect(() => setClipboardSeconds(clipboardSeconds), [clipboardSeconds]);

  useEffect(() => {
    if (!open) return;
    // One from an earlier opening would name its file when it fails.
    for (const { id } of transfers.state.all) cancelTransfer(id);
    const listening = new AbortController();
    let touchedAt = -Infinity;
    const touch = ({ timeStamp }: Event): void => {
      if (timeStamp - touchedAt < TOUCH_INTERVAL_MS) return;
      touchedAt = timeStamp;
      attempt(backend.touch());
    };
    for (const event of INPUT_EVENTS) {
      addEventListener(event, touch, { capture: true, passive: true, signal: listening.signal });
    }
    return () => {
      listening.abort();
      clearToasts();
      clearClipboard();
    };
  }, [open, opening]);
}
