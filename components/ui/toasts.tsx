import { CircleAlert, CircleCheck, X } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { Button, IconButton } from './button';
import { failedWith, messageOf } from './failure';
import { rescueFocus } from './focus';
import { Spinner } from './progress';
import { Store, useStore } from './store';

interface Toast {
  id: number;
  text: string;
  failed?: boolean;
  /** Stays until its work ends. */
  working?: boolean;
  undo?: () => Promise<unknown>;
}

const BRIEF_MS = 4000;
const LONG_MS = 12_000;
const SLOW_MS = 400;
const MOST_SHOWN = 3;

const store = new Store<{ toasts: Toast[] }>({ toasts: [] });
let lastId = 0;

/** A plain confirmation gives way to the next toast; an undo or a failure stays its time. */
function show(content: Omit<Toast, 'id'>): Toast {
  const toast = { ...content, id: ++lastId };
  const kept = store.state.toasts.filter((other) => other.undo ?? (other.failed && other.text !== toast.text));
  store.set({ toasts: [...kept, toast].slice(-MOST_SHOWN) });
  return toast;
}

function dismiss(toast: Toast): void {
  store.set({ toasts: store.state.toasts.filter((other) => other !== toast) });
}

function undo(toast: Toast | undefined): void {
  if (!toast?.undo) return;
  dismiss(toast);
  attempt(withProgress('Undoing…', toast.undo()).then(rescueFocus));
}

export function toast(text: string, undo?: () => Promise<unknown>): void {
  show({ text, undo });
}

/** Lets work go on in the background, and tells the user if it fails. */
export function attempt(work: Promise<unknown>): void {
  work.catch((error: unknown) => {
    if (!failedWith(error, 'locked') && !failedWith(error, 'cancelled')) show({ text: messageOf(error), failed: true });
  });
}

/** Says that the work is going on, if it takes long enough to notice. */
export function withProgress<T>(text: string, work: Promise<T>): Promise<T> {
  let shown: Toast | undefined;
  const timer = setTimeout(() => (shown = show({ text, working: true })), SLOW_MS);
  return work.finally(() => {
    clearTimeout(timer);
    if (shown) dismiss(shown);
  });
}

export function undoLatest(): void {
  undo(store.state.toasts.findLast((toast) => toast.undo));
}

export function clearToasts(): void {
  store.set({ toasts: [] });
}

function ToastCard({ toast }: { toast: Toast }): ReactNode {
  const [held, setHeld] = useState(false);
  useEffect(() => {
    if (held || toast.working) return;
    const timer = setTimeout(() => dismiss(toast), toast.undo || toast.failed ? LONG_MS : BRIEF_MS);
    return () => clearTimeout(timer);
  }, [toast, held]);

  return (
    <div
      onPointerEnter={() => setHeld(true)}
      onPointerLeave={() => setHeld(false)}
      onFocus={() => setHeld(true)}
      onBlur={() => setHeld(false)}
      className="flex min-h-11 max-w-md animate-arrive items-center gap-2.5 rounded-xl border bg-raised py-1 pr-1.5 pl-3.5 shadow-float has-[button]:pointer-events-auto"
    >
      {toast.working && <Spinner />}
      {toast.failed && <CircleAlert className="text-danger" />}
      {!toast.working && !toast.failed && <CircleCheck className="text-accent" />}
      <span className="line-clamp-4 min-w-0 pr-2 wrap-anywhere">{toast.text}</span>
      {toast.undo && (
        <Button look="quiet" onClick={() => undo(toast)}>
          Undo
        </Button>
      )}
      {(toast.undo ?? toast.failed) && <IconButton icon={X} label="Dismiss" onClick={() => dismiss(toast)} />}
    </div>
  );
}

export function Toasts(): ReactNode {
  const toasts = useStore(store, 'toasts');
  return (
    <section
      aria-label="Notifications"
      aria-live="polite"
      className="pointer-events-none fixed inset-x-3 bottom-18 z-40 flex flex-col items-center gap-2 md:bottom-5 print:hidden"
    >
      {toasts.map((toast) => (
        <ToastCard key={toast.id} toast={toast} />
      ))}
    </section>
  );
}
